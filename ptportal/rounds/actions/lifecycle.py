"""Create, describe, open and delete a round. Closing and publishing belong to `scoring`."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor
from ptportal.audit.actions import apply_changes, record
from ptportal.programmes.models import Programme
from ptportal.programmes.queries import require_coordinator
from ptportal.refusals import Conflict, Invalid
from ptportal.rounds.allocation import allot_items, ranked_samples
from ptportal.rounds.models import Round, Sample, validate_code
from ptportal.rounds.notices import invite, note_change, note_changed_fields, written
from ptportal.rounds.queries import locked_for_coordinator


def record_in(round: Round, actor: object, action: str, participant: str = "", **changes: Any) -> None:
    record(actor, action, f"{round} {participant}".strip(), programme_id=round.programme_id, **changes)


@transaction.atomic
def create_round(
    programme: Programme, *, code: str, samples: Sequence[str] = (), actor: Actor, **details: Any
) -> Round:
    require_coordinator(actor, programme.pk)
    try:
        validate_code(code)
        with transaction.atomic():
            round = Round.objects.create(programme=programme, code=code, **details)
    except ValidationError as error:
        raise Invalid(error.messages[0], "code") from None
    except IntegrityError:
        raise Conflict(_("There is already a round with the code %(code)s.") % {"code": code}, "code") from None
    Sample.objects.bulk_create(Sample(round=round, name=name) for name in samples or [""])
    record_in(round, actor, "round.create", after={"title": round.title, "samples": list(samples)})
    return round


@transaction.atomic
def update_round(round: Round, *, actor: Actor, **details: Any) -> None:
    round = locked_for_coordinator(round, actor)
    if round.status == Round.Status.OPEN and details.get("deadline", round.deadline) is None:
        raise Invalid(_("An open round needs a deadline."), "deadline")
    changes = apply_changes(round, details)
    record_in(round, actor, "round.update", **changes)
    note_changed_fields(round, changes["after"])


def obstacles_to_opening(round: Round) -> list[str]:
    obstacles = []
    if not round.measurands.exists():
        obstacles.append(_("Add at least one measurand."))
    if round.deadline is None or round.past_deadline:
        obstacles.append(_("Set a deadline in the future."))
    if round.samples_each:
        try:
            ranked_samples(round)
        except Conflict as unranked:
            obstacles.append(str(unranked))
    return obstacles


@transaction.atomic
def open_round(round: Round, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    if round.status != Round.Status.DRAFT:
        raise Conflict(_("The round has been opened already."))
    if obstacles := obstacles_to_opening(round):
        raise Conflict(" ".join(obstacles))
    record_in(round, actor, "round.open", **apply_changes(round, {"status": Round.Status.OPEN}))
    allot_items(round)
    invite(round, round.participations.all())


@transaction.atomic
def reopen_round(round: Round, *, deadline: datetime, actor: Actor) -> None:
    """Take results again. Not after publication, when participants know the assigned values."""
    round = locked_for_coordinator(round, actor)
    if round.status not in (Round.Status.CLOSED, Round.Status.EVALUATED):
        raise Conflict(_("Only a round that is closed and not yet published can be opened again."))
    if round.preliminary_version:
        raise Conflict(_("Participants have seen preliminary scores, so the round cannot take results again."))
    if deadline <= timezone.now():
        raise Invalid(_("Set a deadline in the future."), "deadline")
    changes = apply_changes(round, {"status": Round.Status.OPEN, "deadline": deadline, "closed_at": None})
    record_in(round, actor, "round.reopen", **changes)
    note_change(round, _("The round takes results again, until %s.") % written(deadline, round.time_zone))


@transaction.atomic
def delete_draft(round: Round, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    if round.status != Round.Status.DRAFT:
        raise Conflict(_("Only a draft can be deleted."))
    record_in(round, actor, "round.delete", before={"title": round.title})
    round.delete()
