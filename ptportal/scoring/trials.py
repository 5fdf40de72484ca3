"""Two methods side by side."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

import evaluation
from evaluation.outcome import records
from evaluation.presentation import shown_measurand
from evaluation.scores import SIGNALS
from ptportal.accounts.actors import Actor
from ptportal.jobs.actions import enqueue
from ptportal.refusals import Conflict, NotFound
from ptportal.rounds.actions.definition import checked_method
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Round
from ptportal.rounds.queries import Access, locked_for_coordinator
from ptportal.scoring.inputs import Inputs, digest_of, engine_round
from ptportal.scoring.models import Trial

TRIAL_JOB = "try-method"
MOST_CHANGES_LISTED = 5000


@transaction.atomic
def try_method(round: Round, *, scheme: str, options: Mapping[str, object], actor: Actor) -> Trial:
    round = locked_for_coordinator(round, actor)
    if not round.closed:
        raise Conflict(_("Close the round first."))
    method = checked_method(round, scheme, options)
    trial = Trial.objects.create(round=round, **method)
    record_in(round, actor, "round.try_method", after=method)
    enqueue(TRIAL_JOB, trial.pk, trial_id=trial.pk)
    return trial


def get_trial(access: Access, trial_id: int) -> Trial:
    trial = access.require_coordinator().round.trials.filter(pk=trial_id).first()
    if trial is None:
        raise NotFound
    return trial


def outcome_of(trial: Trial, inputs: Inputs) -> dict[str, Any]:
    """Each pair holds the round's own method first. A measurand's own options apply under both."""
    own = engine_round(trial.round, inputs)
    both = [evaluation.evaluate(round) for round in (own, replace(own, scheme=trial.scheme, options=trial.options))]
    changes = evaluation.changed_signals(both[0].scores, both[1].scores)
    changed = changes.groupby(["sample", "measurand"]).size()
    tables = (records(evaluated.measurands) for evaluated in both)
    return {
        "digest": digest_of(inputs),
        "own": {"scheme": own.scheme, "options": own.options},
        "counts": [
            {name: int(evaluated.participants[name].sum()) for name in ("scored", *SIGNALS)} for evaluated in both
        ],
        "measurands": [
            _measurand_pair(measurand, rows) | {"changed_signals": int(changed.get(measurand.key, 0))}
            for measurand, *rows in zip(own.measurands, *tables, strict=True)
        ],
        "changed_signals": len(changes),
        "changes": records(changes.head(MOST_CHANGES_LISTED)),
    }


def _measurand_pair(measurand: evaluation.Measurand, rows: list[dict[str, Any]]) -> dict[str, Any]:
    shown = [shown_measurand(row, measurand) for row in rows]
    pairs = {name: [row[name] for row in shown] for name in ("assigned", "sigma_pt", "note")}
    return {"label": measurand.label, "unit": measurand.unit, **pairs}
