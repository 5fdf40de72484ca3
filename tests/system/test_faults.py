"""What goes wrong on real machines, with real processes that each test starts for itself."""

import resource
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial

import pytest
import requests
from celery import Celery

from ptportal.examples import SANDY_SOIL
from tests.services import wait_for

IMPATIENT = {"PTPORTAL_JOB_SILENCE": "3"}


@pytest.fixture
def portal(hosted):
    hosted.environment |= IMPATIENT
    return hosted


def with_results(installation, laboratories=3):
    installation.seed(laboratories).serve()
    assert {lab.submit()[0] for lab in installation.laboratories.values()} == {200}
    return installation.coordinators[0]


def at_once(calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        start = threading.Barrier(len(calls))
        return list(pool.map(lambda call: (start.wait(), call())[1], calls))


@contextmanager
def worker_killed_at_its_last_write(portal):
    """A job's audit event comes after all its other writes, so a lock on that table stops it just before it commits."""
    with closing(portal.connect()) as blocker:
        blocker.cursor().execute("LOCK TABLE audit_event IN EXCLUSIVE MODE")
        worker = portal.worker()
        wait_for(
            lambda: portal.query("SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'audit_event'::regclass"),
            "the worker",
        )
        yield
        portal.kill(worker)


def test_a_worker_is_killed_during_an_evaluation_and_during_a_report(portal):
    coordinator = with_results(portal)
    coordinator.call("POST", "rounds/R1/close/")
    with worker_killed_at_its_last_write(portal):
        assert coordinator.call("GET", "rounds/R1/scores/")[0] == 404
    assert portal.query("SELECT count(*) FROM scoring_score") == [(0,)]
    worker = portal.worker()
    coordinator.wait_until("R1", "evaluated")
    assert portal.query("SELECT count(DISTINCT evaluation_id), count(*) FROM scoring_score") == [(1, 6)]

    portal.kill(worker)
    coordinator.call("POST", "rounds/R1/publish/")
    with worker_killed_at_its_last_write(portal):
        assert coordinator.call("GET", "rounds/R1/report/")[0] == 202
    portal.worker()
    assert coordinator.document("rounds/R1/report/").startswith(b"%PDF")
    assert portal.query("SELECT count(*) FROM audit_event WHERE after->>'kind' = 'report'") == [(1,)]


def test_redis_is_down_at_closing_and_later_loses_its_queue(portal, redis):
    redis.stop()
    coordinator = with_results(portal)
    assert coordinator.call("POST", "rounds/R1/close/")[0] == 202
    assert [portal.status_of(path) for path in ("/accounts/login/", "/announcements/", "/ready/")] == [200] * 3
    redis.start()
    worker = portal.worker()
    coordinator.wait_until("R1", "evaluated")

    portal.kill(worker)
    coordinator.call("POST", "rounds/R1/evaluate/")
    redis.stop()
    redis.start()
    portal.worker()
    coordinator.wait_until("R1", "evaluated")
    assert coordinator.get("rounds/R1/evaluations/")["count"] == 2


def test_two_coordinators_close_and_publish_at_once_and_tasks_come_twice(portal, redis):
    with_results(portal)

    def both(action):
        return sorted(
            status
            for status, _ in at_once([partial(one.call, "POST", f"rounds/R1/{action}/") for one in portal.coordinators])
        )

    assert both("close") == [202, 409]
    with Celery(set_as_current=False, broker=redis.url) as app:
        for _ in range(10):
            app.send_task("jobs.run")
    portal.worker(2)
    portal.coordinators[0].wait_until("R1", "evaluated")
    assert both("publish") == [200, 409]
    assert portal.query("SELECT count(*) FROM scoring_evaluation") == [(1,)]
    assert portal.query("SELECT attempt FROM jobs_job WHERE kind = 'evaluate'") == [(1,)]
    assert portal.query("SELECT count(*) FROM audit_event WHERE action IN ('round.close', 'round.publish')") == [(2,)]


def race_the_closing(installation):
    coordinator, statuses = installation.coordinators[0], {}

    def send(code):
        statuses[code] = installation.laboratories[code].submit()[0]

    with ThreadPoolExecutor(20) as pool:
        sending = pool.map(send, installation.laboratories)
        wait_for(lambda: len(statuses) > len(installation.laboratories) / 3, "the first submissions")
        assert coordinator.call("POST", "rounds/R1/close/")[0] == 202
        list(sending)
    coordinator.wait_until("R1", "evaluated")
    evaluated = {row["participant"] for row in coordinator.get("rounds/R1/scores/?page_size=2000")["results"]}
    assert set(statuses.values()) == {200, 409}
    assert evaluated == {code for code, status in statuses.items() if status == 200}


def test_200_laboratories_submit_while_the_round_closes(hosted):
    hosted.seed(200).serve().worker()
    race_the_closing(hosted)


def test_on_sqlite_the_same_race_never_finds_the_database_locked(standalone):
    race_the_closing(standalone.seed(120).serve())
    assert "locked" not in standalone.server.log()


def test_serve_is_killed_during_a_job_on_sqlite(standalone):
    standalone.environment |= IMPATIENT
    standalone.seed(0).run("import-round", SANDY_SOIL, "--publish")
    coordinator, report = standalone.serve().coordinators[0], "rounds/PTNATIAEA18/report/"
    wait_for(lambda: coordinator.call("GET", report)[1]["status"] == "running", "the job to start")
    standalone.kill(standalone.server)
    standalone.serve()
    assert coordinator.document(report).startswith(b"%PDF")
    assert standalone.query("SELECT status, attempt FROM jobs_job WHERE kind = 'document'") == [("done", 2)]


def test_mail_waits_while_smtp_is_down(portal, smtp):
    portal.environment["EMAIL_URL"] = smtp.url
    smtp.stop()
    with_results(portal, 1)
    portal.worker()
    wait_for(lambda: portal.query("SELECT 1 FROM jobs_job WHERE error LIKE 'The mail server%'"), "a failed try")
    smtp.start()
    assert "Revision 1" in smtp.read("lab0@example.org", "results are received")
    assert len(smtp.messages) == 1


@pytest.mark.parametrize("kind", ["hosted", "standalone"])
def test_a_full_disk_gives_a_clear_error_and_loses_nothing(request, kind):
    """The kernel refuses the server's writes, by a limit on the size of its files."""
    installation = request.getfixturevalue(kind)
    with_results(installation, 1)
    (lab,), limit = (
        installation.laboratories.values(),
        partial(resource.prlimit, installation.server.pid, resource.RLIMIT_FSIZE),
    )

    def upload():
        file = {"file": ("results.csv", "measurand,value\nM0,123\n" + "\n" * 5000)}
        with requests.Session() as session:
            session.trust_env = False
            return session.put(
                f"{lab.url}rounds/R1/submission/", files=file, headers={"Authorization": f"Bearer {lab.token}"}
            )

    before = limit((1000, resource.RLIM_INFINITY))
    refused = upload()
    assert (refused.status_code, "nothing was stored" in refused.json()["detail"]) == (503, True)
    assert (installation.status_of("/ready/"), lab.get("rounds/R1/submission/")["revision"]) == (503, 1)
    limit(before)
    assert upload().json()["revision"] == 2
