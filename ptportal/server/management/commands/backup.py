from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from ptportal.database import require_migrated
from ptportal.server.backups import write_backup


class Command(BaseCommand):
    help = "Write the database and all stored files into one zip. It links every code to its laboratory: keep it safe."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        require_migrated()
        written = write_backup(file)
        self.stdout.write(f"{file} holds {sum(written['rows'].values()):,} rows and {written['files']:,} files.")
