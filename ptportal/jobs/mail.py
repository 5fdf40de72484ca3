"""E-mail, sent by jobs. No message holds a participant's code: by default, messages go to the log."""

from collections.abc import Iterable

from django.conf import settings

from ptportal.jobs.actions import enqueue
from ptportal.jobs.models import Job

MAIL_JOB = "mail"


def send_later(
    addresses: Iterable[str], title: str, text: str, path: str = "", priority: int = Job.Priority.USUAL
) -> None:
    """One message to each, so that nobody sees who else gets it. `path` is the page that it is about."""
    body = f"{text}\n\n{settings.PORTAL_URL}{path}\n" if path else text
    for address in sorted(set(addresses)):
        enqueue(MAIL_JOB, "", priority, to=address, title=title, body=body)
