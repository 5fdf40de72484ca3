from typing import Any

from django.core.management.base import BaseCommand

from ptportal.server.workers import start_celery


class Command(BaseCommand):
    help = "Run Celery's scheduler, which has the workers look for lost jobs."

    def handle(self, **options: Any) -> None:
        # The schedule is fixed, so it needs no file.
        start_celery("beat", "--scheduler=celery.beat:Scheduler")
