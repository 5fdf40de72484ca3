"""Queue jobs, and find again those that a queue or a worker has lost."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from ptportal.celery import app
from ptportal.jobs.models import Job

logger = logging.getLogger(__name__)

MOST_LOST_ATTEMPTS = 5
work_waiting = threading.Event()
# Until when it is not tried again, or a request that queues 500 e-mails would wait for 500 timeouts.
_broker_down: dict[str, float] = {}
DUTIES: list[Callable[[], None]] = []


def periodically(duty: Callable[[], None]) -> Callable[[], None]:
    """Have every sweep call `duty`. Several processes may do so at once."""
    DUTIES.append(duty)
    return duty


def enqueue(kind: str, subject: object, priority: int = Job.Priority.AWAITED, **arguments: Any) -> Job:
    """Queue a job with the caller's transaction. It is dispatched once that commits."""
    job = Job.objects.create(kind=kind, subject=str(subject)[:100], priority=priority, arguments=arguments)
    transaction.on_commit(partial(dispatch, job.pk))
    return job


def dispatch(job_id: int) -> bool:
    """Tell a worker. If the broker cannot be reached the job stays queued, and `sweep` tries again."""
    if not settings.CELERY_BROKER_URL:
        work_waiting.set()
        return True
    if _broker_down.get(settings.CELERY_BROKER_URL, 0) > time.monotonic():
        return False
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task("jobs.run", connection=connection, retry=False)
    except Exception as error:
        _broker_down[settings.CELERY_BROKER_URL] = time.monotonic() + settings.JOB_SILENCE_SECONDS / 6
        logger.warning("Job %s waits, as the broker cannot be reached: %s", job_id, error)
        return False
    return True


def sweep() -> None:
    """Requeue the jobs whose worker has fallen silent, and dispatch again those that nobody has taken."""
    for duty in DUTIES:
        try:
            duty()
        except Exception:
            logger.exception("%s failed, and is tried again with the next sweep.", duty.__name__)
    now = timezone.now()
    silent = Job.objects.filter(seen_at__lt=now - timedelta(seconds=settings.JOB_SILENCE_SECONDS), due_at__lte=now)
    lost = silent.filter(status=Job.Status.RUNNING)
    if lost.exists():
        cause = "The worker stopped each time that it ran this job. It may be short of memory."
        lost.filter(attempt__gte=MOST_LOST_ATTEMPTS).update(status=Job.Status.FAILED, error=cause, finished_at=now)
        lost.update(status=Job.Status.QUEUED, percent=0)
    for job_id in silent.filter(status=Job.Status.QUEUED).order_by("pk").values_list("pk", flat=True)[:200]:
        if not dispatch(job_id):
            return
        Job.objects.filter(pk=job_id).update(seen_at=now)


def retry_failed() -> int:
    return Job.objects.filter(status=Job.Status.FAILED).update(
        status=Job.Status.QUEUED, attempt=0, due_at=timezone.now()
    )
