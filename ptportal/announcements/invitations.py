"""Laboratories from a spreadsheet: invited to a round, or linked to the codes of an imported one."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.utils.translation import gettext as _
from django_countries import countries

from evaluation.errors import CellError, quoted, suggestion
from evaluation.tables.headers import Schema
from evaluation.tables.names import Names
from evaluation.tables.table import Table, text_of
from ptportal.accounts.actors import Actor
from ptportal.jobs.mail import send_later
from ptportal.laboratories.actions import register_laboratory
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import addresses_of
from ptportal.rounds.actions.enrolment import enrol, link_laboratory
from ptportal.rounds.models import Round
from ptportal.rounds.queries import locked_for_coordinator

INVITATIONS = Schema(
    ("laboratory", "email"),
    ("institution", "country", "address", "participant", "remark"),
    synonyms={
        "laboratory": ("name", "laboratory name", "lab name"),
        "email": ("mail", "email address", "contact"),
        "institution": ("organisation", "organization"),
        "participant": ("code",),
    },
)
MOST_INVITATIONS = 2000
_USUAL_NAMES = {
    **dict.fromkeys(("uk", "great britain", "england", "scotland", "wales", "northern ireland"), "GB"),
    **dict.fromkeys(("us", "usa", "united states"), "US"),
    **{"uae": "AE", "russian federation": "RU", "republic of korea": "KR", "viet nam": "VN"},
}


def _email(cell: str) -> str:
    address = cell.removeprefix("mailto:").rpartition("<")[2].removesuffix(">").lower()
    try:
        validate_email(address if len(address) <= 254 else "")
    except ValidationError:
        raise CellError(f"{quoted(cell)} is not one e-mail address.") from None
    return address


def _country(cell: str) -> str:
    if not cell:
        return ""
    usual = _USUAL_NAMES.get(cell.casefold().replace(".", ""))
    if code := usual or countries.by_name(cell) or (not cell.isdigit() and countries.alpha2(cell)):
        return str(code)
    near = suggestion(cell, (str(name) for _code, name in countries))
    raise CellError(f"{quoted(cell)} is not a country's English name or ISO code.{near}")


def _read(round: Round, table: Table) -> list[dict[str, Any]]:
    if len(table) > MOST_INVITATIONS:
        table.reject(MOST_INVITATIONS, "laboratory", f"A table may have {MOST_INVITATIONS:,} laboratories.")
        table.require_sound()
    names = Names("participant", list(round.participations.values_list("code", flat=True)))
    columns = {
        "name": table.parse("laboratory", text_of(200, required="laboratory's name"), ""),
        "email": table.parse("email", _email, ""),
        "institution": table.parse("institution", text_of(200), ""),
        "country": table.parse("country", _country, ""),
        "address": table.parse("address", text_of(1000), ""),
        "code": table.parse("participant", lambda cell: names.find(cell) if cell or round.closed else "", ""),
    }
    table.reject_repeats(
        (code or None for code in columns["code"]), "participant", lambda at: "This code is already in row {row}."
    )
    table.require_sound()
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


@transaction.atomic
def invite_from_table(round: Round, table: Table, *, actor: Actor) -> int:
    """Return how many are new to the round. A laboratory of the programme is known by its name and a member.

    A row with a code links that participant and tells nobody. Any other row enrols its laboratory.
    """
    round = locked_for_coordinator(round, actor)
    new: dict[int, Laboratory] = {}
    linked = 0
    for index, row in enumerate(_read(round, table)):
        code, theirs = row.pop("code"), round.programme.laboratories.filter(members__email=row["email"])
        laboratory = next((item for item in theirs if item.name.casefold() == row["name"].casefold()), None)
        if laboratory is None and (other := theirs.first()):
            cause = (
                f"This address belongs to {quoted(other)}. Use that name, or register the other laboratory by itself."
            )
            table.reject(index, "laboratory", cause)
            continue
        laboratory = laboratory or register_laboratory(round.programme, **row, announce=not code, actor=actor)
        if code:
            link_laboratory(round.participations.get(code=code), laboratory, actor=actor)
            linked += 1
        elif not round.participations.filter(laboratory=laboratory).exists():
            new[laboratory.pk] = laboratory
    table.require_sound()
    if new:
        enrol(round, list(new.values()), actor=actor)
        if round.status == Round.Status.DRAFT:
            text = _("Your laboratory is invited to “%s”. We write again when the round opens.") % round.title
            send_later(addresses_of(new), f"{round.code}: {_('invitation')}", text, "/")
    return linked + len(new)
