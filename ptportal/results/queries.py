from collections.abc import Mapping
from typing import Any
from uuid import UUID

import pandas as pd
from django.db.models import F, QuerySet

from evaluation.rounds import RESULT_COLUMNS
from ptportal.accounts.actors import user_of
from ptportal.refusals import NotFound
from ptportal.results.entries import CLEAN_COLUMNS
from ptportal.results.models import Attachment, HeaderMapping, Preview, Result, Submission
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.queries import Access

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


def latest_of_each(round: Round) -> QuerySet[Submission]:
    return Submission.objects.filter(participation__round=round, revision=F("participation__revision"))


def submissions_in_force(round: Round) -> QuerySet[Submission]:
    return latest_of_each(round).filter(participation__withdrawn_at=None)


def get_attachment(participation: Participation, key: UUID) -> Attachment:
    attachment = participation.attachments.filter(key=key).first()
    if attachment is None:
        raise NotFound
    return attachment


def get_preview(access: Access, key: UUID) -> Preview:
    """Only its sender's, and only while they still have the right with which they sent it."""
    preview = access.round.previews.filter(key=key, sender=user_of(access.actor)).first()
    if preview is None or not (access.coordinates or preview.participation in access.own):
        raise NotFound
    if preview.participation:
        preview.participation.round = access.round
    return preview


def mapping_owner(round: Round, participation: Participation | None) -> dict[str, Any]:
    if participation and participation.laboratory_id:
        return {"laboratory_id": participation.laboratory_id}
    return {"programme_id": round.programme_id}


def remembered_columns(round: Round, participation: Participation | None) -> dict[str, str]:
    found = HeaderMapping.objects.filter(**mapping_owner(round, participation)).first()
    return found.columns if found else {}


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
