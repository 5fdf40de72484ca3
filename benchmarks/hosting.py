"""A real installation on a PostgreSQL and a Redis of its own, which this process can also reach through Django."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django

from tests.services import Postgres, Redis
from tests.system.installation import Installation


@contextmanager
def hosted() -> Iterator[Installation]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        postgres = Postgres(durable=True)
        stack.callback(postgres.stop)
        redis = Redis()
        stack.callback(redis.stop)
        installation = Installation(
            folder, DATABASE_URL=postgres.new_database(), CELERY_BROKER_URL=redis.url, PTPORTAL_API_RATE="0"
        )
        stack.callback(installation.stop)
        os.environ.update(installation.environment, DJANGO_SETTINGS_MODULE="ptportal.settings")
        django.setup()
        yield installation
