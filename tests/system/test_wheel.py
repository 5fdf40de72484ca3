import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.unmigrated
def test_the_demo_runs_from_the_wheel_alone(standalone, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=CHECKOUT, check=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "installed")
    standalone.environment["PYTHONPATH"] = str(tmp_path / "installed")
    standalone.serve("demo")
    assert str(tmp_path / "installed" / "ptportal" / "examples") in standalone.server.log()
    fetch = build_opener(ProxyHandler({})).open
    assert b"Sign in" in fetch(standalone.url).read()
    assert b".signal" in fetch(standalone.url + "/static/ptportal/portal.css").read()
