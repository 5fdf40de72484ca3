from collections.abc import Mapping
from datetime import UTC, datetime, time
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

import evaluation
from ptportal.accounts.actors import Actor
from ptportal.audit.actions import apply_changes
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_here
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.refusals import Conflict, Invalid
from ptportal.results.actions.submitting import import_entries
from ptportal.results.entries import entries_by_participant
from ptportal.rounds.actions.definition import save_measurands, set_techniques
from ptportal.rounds.actions.enrolment import adopt_codes
from ptportal.rounds.actions.lifecycle import create_round
from ptportal.rounds.models import Round
from ptportal.scoring.actions import save_decisions
from ptportal.scoring.queries import EVALUATION_JOB
from ptportal.studies.actions import save_studies, set_budget
from ptportal.studies.models import Study

LONGEST_TITLE = 300


@transaction.atomic
def import_round(
    programme: Programme,
    source: evaluation.Round,
    *,
    laboratories: Mapping[str, Laboratory] | None = None,
    open_until: datetime | None = None,
    actor: Actor,
    **details: Any,
) -> Round:
    """A round with results arrives closed, and one without as a draft, unless it is to be open until some time."""
    if max(len(source.title), len(source.material)) > LONGEST_TITLE:
        raise Invalid(_("round.toml: the title and the material may have %d characters each.") % LONGEST_TITLE)
    details |= {name: getattr(source, name) for name in ("code", "title", "material", "scheme", "source")}
    for column in ("preparation", "calibration"):
        if names := sorted(set(source.results[column]) - {""}):
            details[f"{column}s"] = names
    if source.date:
        details["deadline"] = datetime.combine(source.date, time(23, 59), UTC)
    samples = list(dict.fromkeys(measurand.sample for measurand in source.measurands))
    round = create_round(programme, samples=samples, options=dict(source.options), actor=actor, **details)
    save_measurands(round, source.measurands, actor=actor)
    set_techniques(round, source.techniques, actor=actor)
    for kind in Study.Kind.values:
        save_studies(round, kind, getattr(source, kind), actor=actor)
    set_budget(round, source.budget, actor=actor)
    round.refresh_from_db()
    entries = entries_by_participant(source.results, round.layout_version)
    adopt_codes(round, dict.fromkeys(entries) | dict(laboratories or {}), actor=actor)
    import_entries(round, entries, actor=actor)
    save_decisions(round, source.decisions, actor=actor)
    if open_until:
        apply_changes(round, {"status": Round.Status.OPEN, "deadline": open_until})
    elif entries:
        apply_changes(round, {"status": Round.Status.CLOSED})
    return round


def evaluate_now(round: Round) -> None:
    """Evaluate in this process, as a command should not depend on a worker."""
    job = run_here(EVALUATION_JOB, round.pk, round_id=round.pk)
    if job.status != Job.Status.DONE:
        raise Conflict(_("%(code)s could not be evaluated: %(cause)s") % {"code": round.code, "cause": job.error})
    round.refresh_from_db()
