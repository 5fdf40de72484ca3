"""The real settings, cut off from any installation on this machine.

The tests run on a PostgreSQL of their own where its programs are installed, and otherwise,
or with TEST_DATABASE=sqlite, on SQLite.
"""

import atexit
import os
import shutil
import tempfile

from tests.services import postgres_programs

for name in [name for name in os.environ if name.startswith(("PTPORTAL_", "DATABASE_URL", "CELERY_", "EMAIL_URL"))]:
    del os.environ[name]
os.environ["PTPORTAL_DATA_DIR"] = tempfile.mkdtemp(prefix="ptportal-test-")
atexit.register(shutil.rmtree, os.environ["PTPORTAL_DATA_DIR"], ignore_errors=True)
if postgres_programs() and os.environ.get("TEST_DATABASE") != "sqlite":
    os.environ["DATABASE_URL"] = "postgres://postgres@127.0.0.1:1/postgres"  # conftest.py gives the port.

from ptportal.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Or every test client would list the static files anew.
