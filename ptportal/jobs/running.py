"""Run one job, at most once to its end however often it is delivered."""

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from ptportal.jobs.models import Job
from ptportal.outages import as_refusal
from ptportal.refusals import Unavailable

logger = logging.getLogger(__name__)

Handler = Callable[..., None]
HANDLERS: dict[str, Handler] = {}
# With the default silence, the waits double from 30 seconds to about an hour, and go on for two days.
MOST_RETRIES, LONGEST_DOUBLING = 50, 7


class TryLater(Exception):
    """Something that the job needs is down for now."""


class Failure(Exception):
    """A cause that its message explains in full, with no need for a traceback."""


class Superseded(Exception):
    """The job was given to another worker while this one was silent."""


def handles(kind: str) -> Callable[[Handler], Handler]:
    """Register `handler(run, **arguments)` for a kind of job."""
    return lambda handler: HANDLERS.setdefault(kind, handler)


class Run:
    """One attempt at a job."""

    def __init__(self, job: Job) -> None:
        self.job, self.percent = job, 0

    def progress(self, percent: float) -> None:
        self.percent = int(percent)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """One transaction for the job's writes and its end, undone if another attempt has begun."""
        with transaction.atomic():
            yield
            if not self.end(Job.Status.DONE, percent=100, error=""):
                raise Superseded

    def end(self, status: str, **fields: Any) -> bool:
        return bool(self._own_row().update(status=status, finished_at=timezone.now(), **fields))

    def _own_row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, status=Job.Status.RUNNING)

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        """Store the progress from a thread of its own, which also shows that the worker lives."""
        stopped = threading.Event()

        def beat() -> None:
            while not stopped.wait(min(1.0, settings.JOB_SILENCE_SECONDS / 5)):
                try:
                    self._own_row().update(seen_at=timezone.now(), percent=self.percent)
                except DatabaseError:
                    connection.close()
            connection.close()

        threading.Thread(target=beat, name="heartbeat", daemon=True).start()
        try:
            yield
        finally:
            stopped.set()


def run_next_job() -> bool:
    """Run the most urgent job that is due, if there is one. A queue's message only says that there may be."""
    if job := _claim():
        _run(job)
    return bool(job)


def run_here(kind: str, subject: object, **arguments: Any) -> Job:
    """Make a job that no worker can take, and run it to its end."""
    job = Job.objects.create(kind=kind, subject=str(subject), arguments=arguments, status=Job.Status.RUNNING, attempt=1)
    _run(job)
    job.refresh_from_db()
    return job


def _run(job: Job) -> None:
    run = Run(job)
    try:
        with run.heartbeat():
            HANDLERS[job.kind](run, **job.arguments)
        run.end(Job.Status.DONE, percent=100, error="")
        logger.debug("Job %s is done.", job)
    except Superseded:
        logger.warning("Job %s was taken over by another worker.", job)
    except TryLater as error:
        _postpone(run, error)
    except Failure as error:
        logger.error("Job %s failed: %s", job, error)
        run.end(Job.Status.FAILED, error=str(error))
    except Exception as error:
        if isinstance(outage := as_refusal(error), Unavailable):
            _postpone(run, outage)
            return
        logger.exception("Job %s failed.", job)
        run.end(Job.Status.FAILED, error=f"{type(error).__name__}: {error}".replace("\0", "")[:4000])


def _postpone(run: Run, cause: Exception) -> None:
    due = timezone.now() + timedelta(
        seconds=settings.JOB_SILENCE_SECONDS * 2 ** min(run.job.attempt - 1, LONGEST_DOUBLING)
    )
    run.end(Job.Status.QUEUED if run.job.attempt <= MOST_RETRIES else Job.Status.FAILED, error=str(cause), due_at=due)
    logger.warning("Job %s could not be done now: %s", run.job, cause)


def run_due_jobs(seconds: float = math.inf) -> bool:
    """Run the jobs that are waiting, in this thread, but start none after so long. Say whether any may be left."""
    end = time.monotonic() + seconds
    while run_next_job():
        if time.monotonic() > end:
            return True
    return False


@transaction.atomic
def _claim() -> Job | None:
    now = timezone.now()
    due = Job.objects.select_for_update(skip_locked=True).filter(status=Job.Status.QUEUED, due_at__lte=now)
    job = due.order_by("priority", "pk").first()
    if job:
        job.status, job.attempt, job.seen_at = Job.Status.RUNNING, job.attempt + 1, now
        job.save()
    return job
