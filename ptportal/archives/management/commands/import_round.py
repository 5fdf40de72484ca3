from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import transaction

from evaluation import read_round
from evaluation.tables.sources import file_table
from evaluation.tables.table import Table
from ptportal.accounts.actors import OPERATOR
from ptportal.announcements.invitations import INVITATIONS, invite_from_table
from ptportal.archives.actions import evaluate_now, import_round
from ptportal.database import require_migrated
from ptportal.programmes.actions import programme_named
from ptportal.refusals import Invalid
from ptportal.scoring import actions as scoring


def _table(path: Path) -> Table:
    try:
        return file_table(path.read_bytes(), str(path), INVITATIONS)
    except OSError as error:
        raise Invalid(f"{path}: It cannot be read: {error.strerror}.") from None


class Command(BaseCommand):
    help = "Bring a round folder, or its zip, into the portal. One with results is evaluated; one without is a draft."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", metavar="FOLDER")
        parser.add_argument("--programme", metavar="NAME", help="made if there is none (default: the only programme)")
        parser.add_argument("--code", help="a code for the round, in place of the one in round.toml")
        parser.add_argument("--laboratories", metavar="FILE", type=Path, help="a table that says whose each code is")
        parser.add_argument("--publish", action="store_true", help="publish the evaluation at once")

    def handle(
        self,
        *,
        folder: str,
        programme: str | None,
        code: str | None,
        publish: bool,
        laboratories: Path | None,
        **options: Any,
    ) -> None:
        source = read_round(folder)
        for warning in source.warnings:
            self.stderr.write(f"Warning: {warning}")
        require_migrated()
        with transaction.atomic():
            home = programme_named(programme, actor=OPERATOR)
            round = import_round(home, replace(source, code=code or source.code), actor=OPERATOR)
            if laboratories:
                invite_from_table(round, _table(laboratories), actor=OPERATOR)
        if round.closed:
            evaluate_now(round)
            if publish:
                scoring.publish(round, announce=False, actor=OPERATOR)
                round.refresh_from_db()
        self.stdout.write(f"{round.code} is now in {home}, with the status {round.status}.")
