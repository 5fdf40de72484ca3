import os
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from ptportal.server.workers import start_celery


class Command(BaseCommand):
    help = "Run a Celery worker, which evaluates rounds and sends e-mails."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, help="jobs at a time (default: %(default)s)")

    def handle(self, *, concurrency: int, **options: Any) -> None:
        pool = "prefork" if hasattr(os, "fork") else "threads"
        alone = ("--without-gossip", "--without-mingle", "--without-heartbeat")
        start_celery("worker", f"--concurrency={concurrency}", f"--pool={pool}", f"--hostname={os.getpid()}@%h", *alone)
