"""A new round: blank, with a technique list, or as a copy."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from evaluation.rounds import STATED_COLUMNS
from ptportal.accounts.actors import Actor
from ptportal.programmes.models import Programme
from ptportal.refusals import NotFound
from ptportal.rounds.actions.definition import save_measurands, set_techniques
from ptportal.rounds.actions.enrolment import enrol
from ptportal.rounds.actions.lifecycle import create_round
from ptportal.rounds.models import Round
from ptportal.rounds.queries import measurands_of, techniques_of
from ptportal.techniques.models import TechniqueList

COPIED = (
    *("scheme", "options", "instructions", "accepts_late", "replicates", "technique_required", "attachment_required"),
    *(
        "preparations",
        "calibrations",
        "staff",
        "matrix",
        "preparation",
        "checks",
        "methods",
        "remind_days",
        "closes_itself",
        "samples_each",
    ),
)


@transaction.atomic
def start_round(
    programme: Programme,
    *,
    techniques: TechniqueList | None = None,
    copy_of: Round | None = None,
    same_laboratories: bool = False,
    actor: Actor,
    **details: Any,
) -> Round:
    """A copy has no dates, and nothing that was true only of the earlier material, such as its reference values."""
    if any(source and source.programme_id != programme.pk for source in (techniques, copy_of)):
        raise NotFound
    if copy_of:
        details["samples"] = [sample.name for sample in copy_of.samples.all()]
        details |= {name: getattr(copy_of, name) for name in COPIED if not details.get(name)}
    round = create_round(programme, **details, actor=actor)
    if copy_of:
        blank: dict[str, Any] = dict.fromkeys(set(STATED_COLUMNS) - {"decimals"}, "")
        # An assigned value chosen in a review was chosen for that round's results.
        copies = [
            replace(
                item, **blank, options={name: value for name, value in item.options.items() if name != "assigned_from"}
            )
            for item in measurands_of(copy_of)
        ]
        save_measurands(round, copies, actor=actor)
    if techniques or copy_of:
        listed = (
            [item.definition() for item in techniques.techniques.all()]
            if techniques
            else techniques_of(copy_of or round)
        )
        set_techniques(round, listed, actor=actor)
    if copy_of and same_laboratories:
        enrol(round, list(programme.laboratories.filter(participations__round=copy_of).distinct()), actor=actor)
    return round
