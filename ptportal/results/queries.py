from collections.abc import Mapping

import pandas as pd
from django.db.models import F, QuerySet

from evaluation.rounds import RESULT_COLUMNS
from ptportal.refusals import NotFound
from ptportal.results.entries import CLEAN_COLUMNS
from ptportal.results.models import Result, Submission
from ptportal.rounds.models import Participation, Round

_IDS_AT_A_TIME = 500


def get_submission(participation: Participation, revision: str | None = None) -> Submission | None:
    """That revision, or else the one in force. The participation comes from `Access`, which guards it."""
    if not revision:
        return participation.submissions.first()
    is_number = revision.isascii() and revision.isdecimal() and len(revision) < 9
    submission = participation.submissions.filter(revision=revision).first() if is_number else None
    if submission is None:
        raise NotFound
    return submission


def submissions_in_force(round: Round) -> QuerySet[Submission]:
    return Submission.objects.filter(participation__round=round, revision=F("participation__revision"))


def results_frame(submission_ids: Mapping[str, int]) -> pd.DataFrame:
    """The engine's table of results, from each participant's code and the submission that counts for it."""
    codes = {submission_id: code for code, submission_id in submission_ids.items()}
    ids, rows = sorted(codes), []
    for start in range(0, len(ids), _IDS_AT_A_TIME):
        results = Result.objects.filter(submission__in=ids[start : start + _IDS_AT_A_TIME])
        rows += list(results.order_by("submission_id", "position").values_list("submission_id", *CLEAN_COLUMNS))
    frame = pd.DataFrame(rows, columns=["participant", *CLEAN_COLUMNS], dtype=object)
    frame["participant"] = pd.Series([codes[row[0]] for row in rows], dtype=object)
    return frame[list(RESULT_COLUMNS)]
