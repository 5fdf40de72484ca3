"""A whole installation as real processes, started as its operator would."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

import psycopg2

from tests.services import free_port, wait_for


class Installation:
    def __init__(self, folder, **settings):
        self.folder, self.port, self.processes = folder, free_port(), []
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {
            name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")
        }
        self.environment = inherited | {"PTPORTAL_DATA_DIR": str(folder / "data"), "PYTHONUNBUFFERED": "1"} | settings
        self.sqlite_file = folder / "data" / "ptportal.sqlite3"
        self.program = [sys.executable, "-m", "ptportal"]

    def run(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, text=True, check=False
        )

    def start(self, *arguments, ready, program=None):
        path = self.folder / f"{len(self.processes)}.log"
        with path.open("w") as log:
            process = subprocess.Popen(
                [*(program or self.program), *arguments],
                env=self.environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        process.log = lambda: path.read_text(errors="replace")
        self.processes.append(process)
        wait_for(lambda: ready in process.log() or process.poll() is not None, process.log)
        assert process.poll() is None, process.log()
        return process

    def seed(self, laboratories, measurands=2):
        """The open round R1. Sets `coordinators`, and `laboratories` by code, to their clients."""
        command = [sys.executable, "-P", Path(__file__).with_name("seed.py"), str(laboratories), str(measurands)]
        tokens = json.loads(subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, check=True).stdout)
        self.coordinators = [RemoteApi(self.url, token) for token in tokens["coordinators"]]
        self.laboratories = {code: RemoteApi(self.url, token) for code, token in tokens["laboratories"].items()}
        return self

    def connect(self):
        if url := self.environment.get("DATABASE_URL"):
            return psycopg2.connect(url)
        return sqlite3.connect(self.sqlite_file, timeout=60)

    def query(self, statement):
        with closing(self.connect()) as connection:
            cursor = connection.cursor()
            cursor.execute(statement)
            return cursor.fetchall()

    def status_of(self, path):
        return RemoteApi(self.url, "").call("GET", path)[0]

    def serve(self, command="serve"):
        self.server = self.start(command, "--port", str(self.port), ready="Ctrl+C")
        self.passwords = dict(re.findall(r"(\S+@\S+) +password (\S+)", self.server.log()))
        return self

    def worker(self, concurrency=1):
        return self.start("worker", f"--concurrency={concurrency}", ready="ready.")

    def api(self, email):
        made = self.run("token", email)
        assert made.returncode == 0, made.stderr
        return RemoteApi(self.url, made.stdout.strip())

    @staticmethod
    def kill(process):
        """The process and its children, with no chance to tidy up."""
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def stop(self):
        for process in self.processes:
            self.kill(process)


class RemoteApi:
    def __init__(self, url, token):
        self.url, self.token = f"{url}/api/v1/", token

    def call(self, method, path, data=None):
        """The status and the body, which is parsed if it is JSON."""
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = Request(
            urljoin(self.url, path), None if data is None else json.dumps(data).encode(), headers, method=method
        )
        try:
            response = build_opener(ProxyHandler({})).open(request, timeout=120)
        except HTTPError as error:
            response = error
        with response:
            content = response.read()
            return response.status, json.loads(content) if "json" in response.headers.get(
                "Content-Type", ""
            ) else content

    def get(self, path):
        status, content = self.call("GET", path)
        assert status == 200, content
        return content

    def submit(self, value=100, measurands=2):
        results = [{"measurand": f"M{number}", "value": value, "uncertainty": 4} for number in range(measurands)]
        return self.call("PUT", "rounds/R1/submission/", {"results": results})

    def document(self, path):
        return wait_for(lambda: (answer := self.call("GET", path))[0] == 200 and answer[1], path)

    def wait_until(self, code, status):
        wait_for(lambda: self.get(f"rounds/{code}/")["status"] == status, f"{code} to be {status}")
