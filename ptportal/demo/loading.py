"""Load the example rounds. Whatever is there already stays as its users left it."""

import secrets
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

import evaluation
from ptportal.accounts.actors import OPERATOR
from ptportal.accounts.models import User
from ptportal.archives.actions import evaluate_now, import_round
from ptportal.examples import SANDY_SOIL, example_folders
from ptportal.laboratories.actions import register_laboratory
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.actions import add_coordinator, programme_named
from ptportal.programmes.models import Programme
from ptportal.reports.actions import set_report_texts
from ptportal.rounds.models import Round
from ptportal.scoring.actions import publish
from ptportal.techniques.actions import save_technique_list
from ptportal.techniques.models import TechniqueList

COORDINATOR = "coordinator@example.org"
PRACTICE, NEWCOMER = "PRACTICE", "172"
INSTRUCTIONS = (
    "This is the sandy-soil round, open again for practice. Every participant but 172 has submitted. "
    "Report each element in the unit shown, with its standard uncertainty and your technique."
)


STATEMENTS = {
    "intended_use": (
        "None: this is an example, recomputed from a published report. It is not the producer's certificate."
    ),
    "traceability": "The producer's own certificate states it.",
    "validity": "This example is valid for no material.",
}


@dataclass(frozen=True)
class Passwords:
    coordinator: str
    laboratories: str


def laboratory_email(code: str) -> str:
    return f"lab-{code}@example.org".lower()


def load_demo() -> Passwords:
    """The passwords are new each time, as the old ones cannot be read back."""
    programme = Programme.objects.filter(coordinators__email=COORDINATOR).order_by("pk").first()
    programme = programme or programme_named("Example rounds", actor=OPERATOR)
    add_coordinator(programme, COORDINATOR, announce=False, actor=OPERATOR)
    for folder in example_folders():
        _load_published(programme, evaluation.read_round(folder))
    _load_practice(programme, evaluation.read_round(SANDY_SOIL))
    passwords = Passwords(secrets.token_hex(8), secrets.token_hex(8))
    User.objects.filter(email=COORDINATOR).update(password=make_password(passwords.coordinator))
    # One hash for all: a hash for each would take longer than the rest of the start.
    members = User.objects.filter(laboratories__programmes=programme, email__regex=r"^lab-[^@]+@example\.org$")
    members.update(password=make_password(passwords.laboratories))
    return passwords


def _load_published(programme: Programme, source: evaluation.Round) -> None:
    round = Round.objects.filter(code__iexact=source.code).first()
    if round is None:
        with transaction.atomic():
            round = import_round(programme, source, laboratories=_laboratories(programme, source), actor=OPERATOR)
    if round.programme == programme and round.closed and not round.published_version:
        if round.certifies:
            set_report_texts(round, **STATEMENTS, actor=OPERATOR)
        evaluate_now(round)
        publish(round, announce=False, actor=OPERATOR)


@transaction.atomic
def _load_practice(programme: Programme, sandy_soil: evaluation.Round) -> None:
    if Round.objects.filter(code__iexact=PRACTICE).exists():
        return
    results = sandy_soil.results[sandy_soil.results["participant"] != NEWCOMER]
    source = replace(sandy_soil, code=PRACTICE, title="Practice round: elements in sandy soil", results=results)
    deadline = (timezone.now() + timedelta(days=730)).replace(hour=23, minute=59, second=0, microsecond=0)
    laboratories = _laboratories(programme, sandy_soil)
    details: dict[str, Any] = {"instructions": INSTRUCTIONS, "announced": True}
    import_round(programme, source, laboratories=laboratories, open_until=deadline, **details, actor=OPERATOR)
    listing = TechniqueList(programme=programme)
    save_technique_list(listing, name="Elemental analysis", techniques=source.techniques, actor=OPERATOR)


def _laboratories(programme: Programme, source: evaluation.Round) -> dict[str, Laboratory]:
    """A stand-in for each code, as the reports do not say who took part."""
    found = {}
    for code in dict.fromkeys(source.results["participant"]):
        email = laboratory_email(code)
        found[code] = programme.laboratories.filter(members__email=email).first() or register_laboratory(
            programme, name=f"Example laboratory {code}", email=email, announce=False, actor=OPERATOR
        )
    return found
