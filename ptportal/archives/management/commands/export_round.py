from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from evaluation import write_round
from evaluation.columns import COLUMNS
from ptportal.accounts.actors import OPERATOR
from ptportal.archives.queries import current_round
from ptportal.database import require_migrated
from ptportal.refusals import Invalid, NotFound
from ptportal.rounds.queries import access_to
from ptportal.scoring.queries import is_stale, table_csv, visible_evaluations


class Command(BaseCommand):
    help = "Write a round as a round folder, by code only. If its evaluation is current, its tables go into tables/."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="CODE")
        parser.add_argument("--out", metavar="DIR", type=Path, required=True)

    def handle(self, *, code: str, out: Path, **options: Any) -> None:
        require_migrated()
        try:
            access = access_to(OPERATOR, code)
        except NotFound:
            raise Invalid(f"There is no round with the code {code}.") from None
        newest = visible_evaluations(access).first()
        current = newest if newest and not is_stale(newest, access.round) else None
        try:
            write_round(current_round(access), out)
            for name in COLUMNS:
                path = Path(out, "tables", f"{name}.csv")
                path.unlink(missing_ok=True)
                if current:
                    path.parent.mkdir(exist_ok=True)
                    path.write_text("".join(table_csv(current, name)), encoding="utf-8", newline="")
        except OSError as error:
            raise Invalid(f"{out}: The round cannot be written: {error.strerror}.") from None
        self.stdout.write(f"{access.round.code} is written to {out}.")
