from typing import Any

from django.core.management.base import BaseCommand

from ptportal.database import require_migrated
from ptportal.jobs.actions import retry_failed


class Command(BaseCommand):
    help = "Queue every failed job again, once its cause is mended."

    def handle(self, **options: Any) -> None:
        require_migrated()
        self.stdout.write(f"Jobs queued again: {retry_failed()}.")
