"""The order in which people expect codes: 9 before 10, and K9 before K10."""

import re

_RUNS = re.compile(r"([0-9]+)")


def natural_key(code: str) -> tuple[list[tuple[int, str]], str]:
    runs = _RUNS.split(code.casefold())
    return [(len(run.lstrip("0")), run.lstrip("0")) if at % 2 else (0, run) for at, run in enumerate(runs)], code
