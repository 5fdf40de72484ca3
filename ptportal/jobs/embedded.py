"""The web process's own thread: it runs the jobs where there is no broker, and looks for lost ones either way."""

import logging
import threading
from functools import cache

from django.conf import settings
from django.db import connection

from ptportal.jobs.actions import sweep, work_waiting
from ptportal.jobs.running import run_due_jobs

logger = logging.getLogger(__name__)


@cache
def start_job_thread() -> None:
    threading.Thread(target=_work, name="jobs", daemon=True).start()


def _work() -> None:
    while True:
        work_waiting.clear()
        try:
            sweep()
            if not settings.CELERY_BROKER_URL and run_due_jobs(settings.JOB_SILENCE_SECONDS / 6):
                continue
        except Exception:
            logger.exception("The job thread met an error, and goes on.")
        connection.close()
        work_waiting.wait(settings.JOB_SILENCE_SECONDS / 6)
