"""What in an evaluation calls for the coordinator's judgement."""

from collections import defaultdict
from dataclasses import replace

import pandas as pd
from django.utils.translation import gettext as _

from evaluation import evaluate
from evaluation.agreement import ClosePair, close_pairs
from evaluation.items.checking import item_warning
from evaluation.outcome import Outcome, Subject
from evaluation.schemes.assignment import STATED_SOURCES
from ptportal.rounds.models import Round
from ptportal.scoring.inputs import current_inputs, defined_round, digest_of
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of


def concerns(version: Evaluation) -> list[tuple[Subject, str]]:
    """The measurands that need a decision, each with why."""
    return [(subject, why) for subject in outcome_of(version).subjects.values() if (why := _concern(subject))]


def _concern(subject: Subject) -> str:
    row = subject.row
    # In a proficiency test, a measurand with a single result is common and leaves nothing to decide.
    settled = row["expanded_u"] if subject.scheme.certifies else row["used"] < 2
    if settled and not row["warning"]:
        return ""
    blunders = (
        _("Results taken as blunders: %d.") % row["blunders"]
        if row["blunders"] and row["assigned_from"] not in STATED_SOURCES
        else ""
    )
    return " ".join(filter(None, (row["note"], row["warning"], blunders)))


def close_pairs_in(version: Evaluation) -> list[ClosePair]:
    columns = ["sample", "measurand", "participant", "value"]
    rows = list(version.scores.exclude(value=None).values_list(*columns))
    return close_pairs(pd.DataFrame(rows, columns=columns)) if rows else []


def items_outcome(round: Round) -> Outcome:
    """The newest evaluation if it is current. Otherwise one without results, which has σ wherever that needs none."""
    inputs, newest = current_inputs(round), round.evaluations.defer("inputs").first()
    if newest and newest.digest == digest_of(inputs):
        return outcome_of(newest)
    return Outcome.of(evaluate(replace(defined_round(round, inputs), decisions=())))


def item_warnings(outcome: Outcome) -> list[str]:
    rows = (*outcome.tables["homogeneity"], *outcome.tables["stability"])
    alike = defaultdict(list)
    for row in rows:
        alike[item_warning(row)].append(outcome.subject_of(row).definition.label)
    return [f"{', '.join(labels)}: {warning}" for warning, labels in alike.items() if warning]
