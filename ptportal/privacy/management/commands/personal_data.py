from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from ptportal.accounts.actors import OPERATOR
from ptportal.database import require_migrated
from ptportal.laboratories.models import Laboratory
from ptportal.privacy.erasure import erase_laboratory
from ptportal.privacy.export import export_laboratory
from ptportal.refusals import Invalid


class Command(BaseCommand):
    help = "Export or erase the personal data of a laboratory that cannot do so itself."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", metavar="ID", type=int, help="the number in the address of its page")
        task = parser.add_mutually_exclusive_group(required=True)
        task.add_argument("--export", metavar="FILE", type=Path, help="write them as a zip")
        task.add_argument("--erase", metavar="NAME", help="erase them for good; NAME must be the laboratory's")

    def handle(self, *, number: int, export: Path | None, erase: str | None, **options: Any) -> None:
        require_migrated()
        laboratory = Laboratory.objects.filter(pk=number).first()
        if laboratory is None:
            raise Invalid(f"There is no laboratory with the number {number}.")
        if export is None:
            erase_laboratory(laboratory, name=erase or "", actor=OPERATOR)
        else:
            try:
                export.write_bytes(export_laboratory(laboratory, actor=OPERATOR))
            except OSError as error:
                raise Invalid(f"{export}: It cannot be written: {error.strerror}.") from None
        self.stdout.write(f"The data are in {export}." if export else "The data are erased.")
