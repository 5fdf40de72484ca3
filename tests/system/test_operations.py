import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from ptportal.examples import EXAMPLES_DIR
from tests.services import wait_for
from tests.system.installation import Installation, RemoteApi

CHECKOUT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((CHECKOUT / "docker-compose.yml").read_text())
ROUND = "rounds/ISO20612-CD/"


def test_a_backup_moves_an_installation_from_sqlite_to_postgresql_and_back(standalone, postgres, tmp_path):
    def contents(api):
        routes = (
            f"{ROUND}scores/?format=csv",
            f"{ROUND}report/",
            f"{ROUND}archive/",
            "programmes/1/audit/",
            f"{ROUND}evaluations/",
        )
        return [api.document(route) for route in routes]

    standalone.seed(2).run("import-round", EXAMPLES_DIR / "iso20612-cadmium", "--publish")
    coordinator, lab = standalone.serve().coordinators[0], next(iter(standalone.laboratories.values()))
    lab.submit()
    coordinator.call("POST", "rounds/R1/close/")
    coordinator.wait_until("R1", "evaluated")
    before, file = contents(coordinator), tmp_path / "backup.zip"
    assert standalone.run("backup", file).returncode == 0
    assert "not empty" in standalone.run("restore", file).stderr

    (tmp_path / "moved").mkdir()
    moved = Installation(tmp_path / "moved", DATABASE_URL=postgres.new_database())
    (tmp_path / "cut.zip").write_bytes(file.read_bytes()[:-100])
    assert "not a whole backup" in moved.run("restore", tmp_path / "cut.zip").stderr
    assert moved.run("restore", file).returncode == 0
    assert moved.run("backup", tmp_path / "again.zip").returncode == 0
    try:
        again = RemoteApi(moved.serve().url, coordinator.token)
        assert contents(again) == before
        assert again.call("POST", "rounds/R1/publish/")[0] == 200
    finally:
        moved.stop()

    (tmp_path / "back").mkdir()
    back = Installation(tmp_path / "back")
    assert back.run("restore", tmp_path / "again.zip").returncode == 0
    scores = "SELECT * FROM scoring_score ORDER BY 1, 2"
    assert sorted(back.query(scores), key=str) == sorted(standalone.query(scores), key=str)
    assert (file.stat().st_mode & 0o077, len(zipfile.ZipFile(file).namelist()) > 30) == (0, True)


def test_the_compose_file_hangs_together():
    services = COMPOSE["services"]
    for service in services.values():
        assert {volume.partition(":")[0] for volume in service.get("volumes", ())} <= COMPOSE["volumes"].keys()
        for name, wanted in service.get("depends_on", {}).items():
            assert "healthcheck" in services[name] or wanted["condition"] == "service_completed_successfully"
    assert all("migrate" in services[name]["depends_on"] for name in ("web", "worker", "beat"))
    variables = set(re.findall(r"\$\{(\w+)", (CHECKOUT / "docker-compose.yml").read_text()))
    assert variables <= example_environment().keys()
    assert re.findall(r"^USER (\w+)", (CHECKOUT / "Dockerfile").read_text(), re.MULTILINE) == ["ptportal"]


def example_environment():
    return dict(re.findall(r"^(\w+)=(.*)", (CHECKOUT / "example.env").read_text(), re.MULTILINE))


@pytest.mark.unmigrated
def test_the_compose_files_own_commands_run_a_round(hosted):
    def local(command):
        """The same words, but for where it listens and where the programs lie."""
        program, *words = (word.replace("0.0.0.0", "127.0.0.1").replace(":8000", f":{hosted.port}") for word in command)
        return [str(Path(sys.executable).with_name(program)), *words]

    def succeeds(command):
        return (
            subprocess.run(
                local(command), env=hosted.environment, cwd=hosted.folder, capture_output=True, check=False
            ).returncode
            == 0
        )

    services = COMPOSE["services"]
    assert services["web"]["environment"].keys() <= hosted.environment.keys()
    hosted.environment |= example_environment() | {"PTPORTAL_JOB_SILENCE": "3", "no_proxy": "*"}
    assert succeeds(services["migrate"]["command"])
    started = {
        name: hosted.start(program=local(services[name]["command"]), ready=ready)
        for name, ready in (("web", "Booting worker"), ("worker", "ready."), ("beat", "Starting"))
    }
    for name in ("web", "worker"):
        wait_for(lambda name=name: succeeds(services[name]["healthcheck"]["test"][1:]), f"{name} to be healthy")
    ((code, lab),) = hosted.seed(1).laboratories.items()
    assert (lab.submit()[0], hosted.coordinators[0].call("GET", "rounds/")[0]) == (200, 403)
    wait_for(lambda: "your results are received" in started["worker"].log(), "the receipt")
    wait_for(lambda: "jobs.sweep" in started["worker"].log(), "beat")
    logs = "".join(process.log() for process in started.values())
    assert (lab.token in logs, bool(re.search(rf"\b{code}\b", logs))) == (False, False)
