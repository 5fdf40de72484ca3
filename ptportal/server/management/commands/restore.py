from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from ptportal.server.backups import restore_backup


class Command(BaseCommand):
    help = "Load a backup into an empty installation, on SQLite or PostgreSQL."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        loaded = restore_backup(file)
        self.stdout.write(f"Restored {sum(loaded['rows'].values()):,} rows and {loaded['files']:,} files.")
