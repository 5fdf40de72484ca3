from datetime import timedelta

import pytest
from django.utils import timezone

from ptportal.audit.actions import record
from ptportal.audit.models import Event
from ptportal.jobs import running
from ptportal.jobs.actions import MOST_LOST_ATTEMPTS, dispatch, enqueue, sweep
from ptportal.jobs.models import Job
from ptportal.jobs.running import TryLater, run_due_jobs, run_next_job
from tests.services import free_port

pytestmark = pytest.mark.django_db


@pytest.fixture
def job_that(monkeypatch):
    def queue(handler):
        monkeypatch.setitem(running.HANDLERS, "test", handler)
        return enqueue("test", 1)

    return queue


def write(run):
    with run.finishing():
        record("worker", "test", run.job.attempt)


def fall_silent():
    Job.objects.update(seen_at=timezone.now() - timedelta(hours=1))


def test_a_job_delivered_twice_runs_once(job_that):
    job_that(write)
    assert [run_next_job(), run_next_job()] == [True, False]
    assert Event.objects.count() == 1


def test_a_silent_workers_job_is_taken_over_and_its_own_writes_are_undone(job_that):
    def stall_the_first_time(run):
        if run.job.attempt == 1:
            fall_silent()
            sweep()
            run_due_jobs()
        write(run)

    job_that(stall_the_first_time)
    run_next_job()
    assert [event.subject for event in Event.objects.all()] == ["2"]
    assert Job.objects.get().status == "done"


def test_a_job_that_is_heard_from_is_left_alone(job_that):
    job_that(write)
    Job.objects.update(status="running", attempt=1)
    sweep()
    assert Job.objects.get().status == "running"


def test_a_job_that_keeps_killing_its_worker_fails_in_the_end(job_that):
    job_that(write)
    Job.objects.update(status="running", attempt=MOST_LOST_ATTEMPTS)
    fall_silent()
    sweep()
    assert "short of memory" in Job.objects.get(status="failed").error


def test_a_job_whose_service_is_down_waits_for_a_later_try(job_that):
    def down(run):
        raise TryLater("No answer")

    job_that(down)
    run_due_jobs()
    job = Job.objects.get()
    assert (job.status, job.attempt, job.error) == ("queued", 1, "No answer")
    assert job.due_at > timezone.now()


def test_an_unreachable_broker_leaves_the_job_queued(job_that, settings, monkeypatch):
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
    assert dispatch(job_that(write).pk) is False
    assert Job.objects.get().status == "queued"


def test_a_job_that_someone_waits_for_goes_before_older_bulk_work(job_that):
    bulk = enqueue("test", 0, Job.Priority.BULK)
    job_that(write)
    run_next_job()
    assert Job.objects.get(status="queued") == bulk
