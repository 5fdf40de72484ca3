from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from ptportal.appeals.models import Appeal, CorrectiveAction
from ptportal.refusals import NotFound
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import Access


def visible_appeals(access: Access) -> QuerySet[Appeal]:
    appeals = Appeal.objects.filter(participation__round=access.round)
    appeals = appeals.select_related("participation__laboratory", "participation__round")
    return appeals if access.coordinates else appeals.filter(participation__in=access.own)


def get_appeal(access: Access, key: UUID) -> Appeal:
    appeal = visible_appeals(access).filter(key=key).first()
    if appeal is None:
        raise NotFound
    return appeal


def corrective_action_on(participation: Participation, result: Mapping[str, Any]) -> CorrectiveAction | None:
    key = {name: result[name] for name in ("sample", "measurand", "technique")}
    return participation.corrective_actions.filter(**key).first()
