"""What in an evaluation calls for the coordinator's judgement."""

import pandas as pd
from django.utils.translation import gettext as _

from evaluation.agreement import ClosePair, close_pairs
from evaluation.outcome import Subject
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of


def concerns(version: Evaluation) -> list[tuple[Subject, str]]:
    """The measurands that need a decision, each with why."""
    return [(subject, why) for subject in outcome_of(version).subjects.values() if (why := _concern(subject))]


def _concern(subject: Subject) -> str:
    row = subject.row
    if row["used"] < 2 and not row["warning"]:
        return ""
    blunders = (
        _("Results taken as blunders: %d.") % row["blunders"]
        if row["blunders"] and row["assigned_from"] != "reference"
        else ""
    )
    return " ".join(filter(None, (row["note"], row["warning"], blunders)))


def close_pairs_in(version: Evaluation) -> list[ClosePair]:
    columns = ["sample", "measurand", "participant", "value"]
    rows = list(version.scores.exclude(value=None).values_list(*columns))
    return close_pairs(pd.DataFrame(rows, columns=columns)) if rows else []
