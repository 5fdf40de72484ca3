import errno
import logging
import os
import subprocess
import sys

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError

from ptportal import storage
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_due_jobs
from ptportal.logs import Discreet
from ptportal.scoring import storing
from tests.portal.world import text

PASSWORD = "a long enough phrase"


def sign_in(client, user, password):
    return client.post("/accounts/login/", {"login": user.email, "password": password}, follow=True)


@pytest.fixture
def user(world):
    world.coordinator.set_password(PASSWORD)
    world.coordinator.save()
    return world.coordinator


def test_after_five_wrong_passwords_the_right_one_must_wait(user, client):
    for _ in range(5):
        sign_in(client, user, "a guess")
    assert "Too many failed" in text(sign_in(client, user, PASSWORD))
    assert client.get("/").status_code == 302


def test_a_password_alone_is_not_enough_once_there_is_a_second_factor(user, client):
    TOTP.activate(user, generate_totp_secret())
    assert sign_in(client, user, PASSWORD).request["PATH_INFO"] == "/accounts/2fa/authenticate/"
    client.post("/accounts/2fa/authenticate/", {"code": "12345"})
    assert client.get("/rounds/R1/").status_code == 302


def test_an_installation_can_require_it_of_coordinators_and_their_tokens(
    settings, world, coordinator, coordinator_api, participant
):
    settings.REQUIRE_SECOND_FACTOR = True
    for path in ("/", "/rounds/R1/participants/", "/accounts/tokens/"):
        assert coordinator.get(path).url == "/accounts/2fa/totp/activate/"
    assert (coordinator_api.get("rounds/").status_code, participant.get("/").status_code) == (403, 200)
    TOTP.activate(world.coordinator, generate_totp_secret())
    assert (coordinator_api.get("rounds/").status_code, coordinator.get("/").status_code) == (200, 200)


def check_deployment(folder, **settings):
    environment = {"PATH": os.environ["PATH"], "PTPORTAL_DATA_DIR": str(folder), **settings}
    command = [sys.executable, "-m", "ptportal", "check", "--deploy", "--fail-level=WARNING"]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_production_settings_pass_djangos_check_with_a_secret_key_of_their_own(tmp_path):
    done = check_deployment(tmp_path, PTPORTAL_URL="https://pt.example.org")
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_a_misspelt_safeguard_is_an_error(tmp_path):
    done = check_deployment(tmp_path, PTPORTAL_REQUIRE_SECOND_FACTOR="ture")
    assert done.returncode
    assert "must be 1 or 0" in done.stderr


@pytest.mark.parametrize(
    "line",
    [
        "/record/SECRET/",
        "/accounts/password/reset/key/1-SECRET/",
        "/accounts/confirm-email/a:SECRET/",
        "Bearer ptp_SECRET",
        "/?participant=SECRET",
    ],
)
def test_the_log_holds_no_key_and_no_code(line):
    assert "SECRET" not in Discreet().format(
        logging.makeLogRecord({"msg": "Internal Server Error: %s", "args": (line,)})
    )


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), OperationalError("could not extend file")])
def test_an_outage_is_explained_and_loses_nothing(world, participant, participant_api, monkeypatch, error):
    def fail(*_):
        raise error

    world.own.submit({"measurand": "Fe", "value": 700})
    with monkeypatch.context() as patch:
        patch.setattr(storage, "store", fail)
        patch.setattr(storing, "insert_columns", fail)
        for client, path in ((participant, "/rounds/R1/results/"), (participant_api, "rounds/R1/attachments/")):
            response = client.post(path, {"attachments": SimpleUploadedFile("run.txt", b"1")})
            assert (response.status_code, "nothing was stored" in text(response)) == (503, True)
        world.evaluate()
    job = Job.objects.get(status="queued")
    Job.objects.update(due_at=job.created_at)
    run_due_jobs()
    assert world.round.evaluations.get().counts["results"] == 1


def test_readiness_reports_late_jobs_but_fails_only_for_what_pages_need(world, client, settings, tmp_path):
    Job.objects.update(due_at="2000-01-01T00:00Z")
    assert client.get("/ready/").json() == {"status": "ok", "database": "ok", "files": "ok", "jobs": "late"}
    settings.DATA_DIR = tmp_path / "gone"
    assert (client.get("/ready/").status_code, client.get("/health/").status_code) == (503, 200)
