"""Celery's two tasks, and the job that sends an e-mail."""

from django.conf import settings
from django.core.mail import send_mail

from ptportal.celery import app
from ptportal.jobs.actions import sweep
from ptportal.jobs.mail import MAIL_JOB
from ptportal.jobs.models import Job
from ptportal.jobs.running import Run, TryLater, handles, run_next_job

app.task(name="jobs.run")(run_next_job)
app.task(name="jobs.sweep")(sweep)


@handles(MAIL_JOB)
def deliver(run: Run, to: str, title: str, body: str) -> None:
    subject = " ".join(f"[{settings.PORTAL_NAME}] {title}".split())
    try:
        send_mail(subject, body, None, [to])
    except OSError as error:
        raise TryLater(f"The mail server did not take the message: {error}") from None
    # It may have held a link that signs someone in.
    run.end(Job.Status.DONE, percent=100, error="", arguments={})
