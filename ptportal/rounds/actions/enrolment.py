"""Who takes part."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor
from ptportal.audit.actions import apply_changes
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.queries import coordinates
from ptportal.refusals import Conflict, Invalid, NotAllowed, NotFound
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.allocation import allot_items
from ptportal.rounds.codes import new_code
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.notices import invite, tell, written
from ptportal.rounds.queries import locked, locked_for_coordinator, own_participations, refreshed


@transaction.atomic
def enrol(round: Round, laboratories: Sequence[Laboratory], *, actor: Actor) -> list[Participation]:
    """Give each laboratory a new code, or its permanent one. One that is enrolled already takes part once more."""
    round = locked_for_coordinator(round, actor)
    if round.closed:
        raise Conflict(_("The round is closed."))
    _require_registered(round, laboratories)
    taken = {code.upper() for code in round.participations.values_list("code", flat=True)}
    kept = Participation.objects.none()
    if round.programme.permanent_codes:
        kept = Participation.objects.filter(round__programme=round.programme_id)
    reserved, participations = {code.upper() for code in kept.values_list("code", flat=True)}, []
    for laboratory in laboratories:
        own = kept.filter(laboratory=laboratory).order_by("-round__created_at", "pk").values_list("code", flat=True)
        earlier = laboratory.participations.values_list("code", flat=True)
        code = next((code for code in own if code.upper() not in taken), "") or new_code(taken.union(reserved, earlier))
        taken.add(code.upper())
        participations.append(Participation(round=round, laboratory=laboratory, code=code))
    record_in(round, actor, "round.enrol", after={"laboratories": sorted(map(str, laboratories))})
    Participation.objects.bulk_create(participations)
    allot_items(round)
    if round.status == Round.Status.OPEN:
        invite(round, participations)
    return participations


@transaction.atomic
def adopt_codes(round: Round, codes: Mapping[str, Laboratory | None], *, actor: Actor) -> list[Participation]:
    """Participations under codes that were given elsewhere, as in an imported round."""
    round = locked_for_coordinator(round, actor)
    _require_registered(round, filter(None, codes.values()))
    record_in(round, actor, "round.adopt_codes", after={"codes": sorted(codes)})
    adopted = [Participation(round=round, code=code, laboratory=laboratory) for code, laboratory in codes.items()]
    Participation.objects.bulk_create(adopted)
    allot_items(round)
    return adopted


@transaction.atomic
def link_laboratory(participation: Participation, laboratory: Laboratory, *, actor: Actor) -> None:
    """Say whose an imported code is."""
    round = locked_for_coordinator(participation.round, actor)
    _require_registered(round, [laboratory])
    participation = refreshed(participation, round)
    if participation.laboratory not in (None, laboratory):
        raise Conflict(_("Participant %s belongs to another laboratory.") % participation.code)
    record_in(
        round, actor, "participant.link", participation.code, **apply_changes(participation, {"laboratory": laboratory})
    )


@transaction.atomic
def remove_participation(participation: Participation, *, actor: Actor) -> None:
    round = locked_for_coordinator(participation.round, actor)
    if not round.participations.filter(pk=participation.pk, revision=0, attachments=None).exists():
        raise Conflict(_("This participant has submitted results, which are kept."))
    record_in(round, actor, "round.remove_participant", before={"laboratory": str(participation.laboratory or "")})
    participation.delete()


@transaction.atomic
def extend_deadline(participation: Participation, *, deadline: datetime | None, actor: Actor) -> None:
    """Give one participant more time, or with None take that back. Closing the round ends it all the same."""
    round = locked_for_coordinator(participation.round, actor)
    if round.status != Round.Status.OPEN:
        raise Conflict(_("The round is not open."))
    if deadline and round.deadline and deadline <= round.deadline:
        raise Invalid(_("An extension must end after the round's deadline."), "deadline")
    changes = apply_changes(refreshed(participation, round), {"extended_to": deadline})
    record_in(round, actor, "participant.extend", participant=participation.code, **changes)
    participation = refreshed(participation, round)
    text = _("Your deadline is now %s.") % written(participation.deadline, participation.time_zone)
    tell(round, [participation], _("your deadline"), text)


@transaction.atomic
def set_withdrawn(participation: Participation, withdrawn: bool, *, reason: str = "", actor: Actor) -> None:
    """A withdrawn participant's results are kept, but not evaluated. It can choose only until its deadline."""
    round = locked(participation.round)
    participation = refreshed(participation, round)
    if not coordinates(actor, round.programme_id):
        require_own(participation, actor)
        if not participation.may_withdraw_or_return:
            raise Conflict(_("Once the round is closed or the deadline has passed, only the coordinator can do this."))
    changes_standing = withdrawn != bool(participation.withdrawn_at)
    values = {"withdrawn_at": timezone.now() if withdrawn else None, "withdrawal_reason": reason * withdrawn}
    action = "participant.withdraw" if withdrawn else "participant.return"
    record_in(round, actor, action, participant=participation.code, **apply_changes(participation, values))
    if changes_standing and round.status != Round.Status.DRAFT:
        if withdrawn:
            tell(round, [participation], _("you are withdrawn"), _("Your results are kept, but not evaluated."))
        else:
            tell(round, [participation], _("you take part again"), _("Your results count again."))


@transaction.atomic
def consent_to_naming(participation: Participation, *, may_be_named: bool, actor: Actor) -> None:
    """Only the laboratory can agree. It holds for reports that are published from now on."""
    round = locked(participation.round)
    require_own(participation, actor)
    changes = apply_changes(refreshed(participation, round), {"may_be_named": may_be_named})
    record_in(round, actor, "participant.consent", participant=participation.code, **changes)


def require_own(participation: Participation, actor: Actor) -> None:
    if not own_participations(actor).filter(pk=participation.pk).exists():
        raise NotAllowed(_("Only the laboratory's own members can do this."))


def _require_registered(round: Round, laboratories: Iterable[Laboratory]) -> None:
    registered = set(round.programme.laboratories.values_list("pk", flat=True))
    if any(laboratory.pk not in registered for laboratory in laboratories):
        raise NotFound
