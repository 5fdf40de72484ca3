"""The form of the log."""

import logging
import re

_SECRET = re.compile(r"(/(?:record|set-up|verify|confirm-email|reset/key)/|[?&]participant=|\bptp_)[\w:%.-]+")


class Discreet(logging.Formatter):
    """An address may hold a key that lets its reader in, or a participant's code."""

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET.sub(r"\1…", super().format(record))
