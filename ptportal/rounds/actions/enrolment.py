"""Who takes part. The audit trail names a laboratory or a code, never both in one event."""

from collections.abc import Iterable, Mapping, Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor
from ptportal.laboratories.models import Laboratory
from ptportal.refusals import Conflict, NotFound
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.codes import new_code
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.queries import locked_for_coordinator


@transaction.atomic
def enrol(round: Round, laboratories: Sequence[Laboratory], *, actor: Actor) -> list[Participation]:
    """Give each laboratory a new code. One that is enrolled already takes part once more."""
    round = locked_for_coordinator(round, actor)
    if round.closed:
        raise Conflict(_("The round is closed."))
    _require_registered(round, laboratories)
    taken = {code.upper() for code in round.participations.values_list("code", flat=True)}
    participations = []
    for laboratory in laboratories:
        earlier = laboratory.participations.values_list("code", flat=True)
        code = new_code(taken.union(earlier))
        taken.add(code)
        participations.append(Participation(round=round, laboratory=laboratory, code=code))
    record_in(round, actor, "round.enrol", after={"laboratories": sorted(map(str, laboratories))})
    return Participation.objects.bulk_create(participations)


@transaction.atomic
def adopt_codes(round: Round, codes: Mapping[str, Laboratory | None], *, actor: Actor) -> list[Participation]:
    """Participations under codes that were given elsewhere, as in an imported round."""
    round = locked_for_coordinator(round, actor)
    _require_registered(round, filter(None, codes.values()))
    record_in(round, actor, "round.adopt_codes", after={"codes": sorted(codes)})
    adopted = [Participation(round=round, code=code, laboratory=laboratory) for code, laboratory in codes.items()]
    return Participation.objects.bulk_create(adopted)


@transaction.atomic
def remove_participation(participation: Participation, *, actor: Actor) -> None:
    round = locked_for_coordinator(participation.round, actor)
    if not round.participations.filter(pk=participation.pk, revision=0).exists():
        raise Conflict(_("This participant has submitted results, which are kept."))
    record_in(round, actor, "round.remove_participant", before={"laboratory": str(participation.laboratory or "")})
    participation.delete()


def _require_registered(round: Round, laboratories: Iterable[Laboratory]) -> None:
    registered = set(round.programme.laboratories.values_list("pk", flat=True))
    if any(laboratory.pk not in registered for laboratory in laboratories):
        raise NotFound
