import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ptportal.examples import EXAMPLES_DIR, PRACTICE_RESULTS

GUIDE = Path(__file__).parents[2] / "docs" / "api.md"
CONFORMANCE = ("status_code", "content_type", "response_headers", "response_schema")
CHECKS = ",".join(["not_a_server_error", *(f"{part}_conformance" for part in CONFORMANCE)])


def test_the_guides_examples_go_from_token_to_scores(standalone):
    if not shutil.which("curl"):
        pytest.skip("curl is not installed")
    standalone.serve("demo")
    shutil.copy(PRACTICE_RESULTS, standalone.folder / "results.csv")
    settings = standalone.environment | {
        "PORTAL": standalone.url,
        "TOKEN": standalone.api("lab-172@example.org").token,
        "no_proxy": "*",
    }
    printed = {}
    for language, program in (("sh", ["sh", "-ec"]), ("python", [sys.executable, "-c"])):
        code = "".join(re.findall(rf"```{language}\n(.*?)```", GUIDE.read_text(), re.DOTALL))
        printed[language] = subprocess.run(
            [*program, code], env=settings, cwd=standalone.folder, stdout=subprocess.PIPE, text=True, check=True
        ).stdout
    assert ('"revision":1' in printed["sh"], ",Fe,172,5.2,0.67," in printed["sh"]) == (True, True)
    assert "Received as revision 2" in printed["python"]
    assert "Fe acceptable -1.1" in printed["python"]
    assert (standalone.folder / "certificate.pdf").read_bytes().startswith(b"%PDF")


def test_schemathesis_finds_no_server_error_and_no_breach_of_the_schema(hosted):
    """As the coordinator who is also a participant, in an open round and a published one. No worker runs."""
    hosted.environment |= {"PTPORTAL_API_RATE": "0", "no_proxy": "*"}
    coordinator, code = hosted.seed(2).coordinators[0], next(iter(hosted.laboratories))
    (hosted.folder / "labs.csv").write_text("participant,laboratory,email\n4,Lab 0,lab0@example.org\n")
    hosted.run("import-round", EXAMPLES_DIR / "iso20612-cadmium", "--publish", "--laboratories", "labs.csv")
    hosted.serve().laboratories[code].submit()
    assert coordinator.call("POST", "laboratories/1/members/", {"email": "coordinator0@example.org"})[0] == 201
    # With these ids it cannot revoke its own token, or remove itself.
    fixed = "programme_id = 1\nlaboratory_id = 1\ntoken_id = 2\nuser_id = 2\n"
    for round, participant, only in (("ISO20612-CD", "4", ["--include-method=GET"]), ("R1", code, [])):
        (hosted.folder / "schemathesis.toml").write_text(
            f'[parameters]\n"path.code" = "{round}"\n"query.participant" = "{participant}"\n{fixed}'
        )
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{coordinator.url}schema/?format=json",
            *only,
        ]
        command += [
            f"--header=Authorization: Bearer {coordinator.token}",
            f"--checks={CHECKS}",
            "--seed=1",
            "--no-shrink",
        ]
        command += os.environ.get("SCHEMATHESIS", "--phases=examples,fuzzing --max-examples=4").split()
        done = subprocess.run(
            command, env=hosted.environment, cwd=hosted.folder, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stdout[-9000:]
        assert int(re.search(r"Tested: (\d+)", done.stdout)[1]) > 60
    assert coordinator.get("rounds/R1/")["code"] == "R1"
    assert "Traceback" not in hosted.server.log()
