from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

import evaluation
from evaluation.ordering import natural_key
from evaluation.rounds import PUBLIC_COLUMNS
from ptportal.accounts.actors import Actor, Operator
from ptportal.programmes.queries import coordinates, require_coordinator
from ptportal.refusals import Invalid, NotAllowed, NotFound
from ptportal.rounds.models import Item, Participation, Round


def visible_rounds(actor: Actor) -> QuerySet[Round]:
    """A programme's rounds for its coordinators; for a laboratory, those it is in, once they open."""
    rounds = Round.objects.select_related("programme")
    if isinstance(actor, Operator):
        return rounds
    taking_part = Q(pk__in=own_participations(actor).values("round"))
    return rounds.filter(Q(programme__in=actor.programmes.values("pk")) | taking_part)


def own_participations(actor: Actor) -> QuerySet[Participation]:
    if isinstance(actor, Operator):
        return Participation.objects.none()
    return Participation.objects.filter(laboratory__members=actor).exclude(round__status=Round.Status.DRAFT)


@dataclass(frozen=True)
class Access:
    """A round as one actor stands to it. Reads of its contents take this, and give only what it allows."""

    actor: Actor
    round: Round
    coordinates: bool
    own: list[Participation]

    def require_coordinator(self) -> "Access":
        if not self.coordinates:
            raise NotAllowed(_("Only a coordinator of the programme can do this."))
        return self

    def participation(self, code: str | None = None) -> Participation:
        """One's own, or for a coordinator any. Another's code and an unused one are refused alike."""
        if not code:
            if len(self.own) > 1:
                codes = ", ".join(own.code for own in self.own)
                raise Invalid(_("You take part more than once. Name one with ?participant=: %s.") % codes)
            found = self.own
        elif self.coordinates and code.isprintable():
            found = list(self.round.participations.select_related("laboratory").filter(code=code))
        else:
            found = [own for own in self.own if own.code == code]
        if not found:
            raise NotFound
        return found[0]

    def participations(self) -> list[Participation]:
        """In the order of their codes, never that of enrolment."""
        found = self.round.participations.select_related("laboratory") if self.coordinates else self.own
        return sorted(found, key=lambda participation: natural_key(participation.code))

    def measurands(self) -> tuple[evaluation.Measurand, ...]:
        """What the round asks for, as the actor knows it."""
        if self.coordinates or not self.round.samples_each:
            return public_measurands(self.round)
        return tuple(measurand for own in self.own for measurand in asked_of(own))


def access_to(actor: Actor, code: str) -> Access:
    """The same rule as `visible_rounds`, in three plain queries, as every page of a round begins here."""
    found = Round.objects.select_related("programme").filter(code__iexact=code).order_by() if code.isprintable() else ()
    for round in found:
        own = []
        if not isinstance(actor, Operator) and round.status != Round.Status.DRAFT:
            own = list(round.participations.filter(laboratory__members=actor.pk).select_related("laboratory"))
        access = Access(actor, round, coordinates(actor, round.programme_id), own)
        if access.coordinates or own:
            return access
    raise NotFound


def coordinator_access(actor: Actor, code: str) -> Access:
    return access_to(actor, code).require_coordinator()


def locked(round: Round) -> Round:
    """The round as it is now, held until the caller's transaction ends."""
    # Not a key lock, so that rows which merely refer to the round need not wait.
    current = Round.objects.select_for_update(no_key=True).filter(pk=round.pk).first()
    if current is None:
        raise NotFound
    return current


def locked_for_coordinator(round: Round, actor: Actor) -> Round:
    require_coordinator(actor, round.programme_id)
    return locked(round)


def has_submissions(round: Round) -> bool:
    return round.participations.filter(revision__gt=0).exists()


def measurands_of(round: Round) -> tuple[evaluation.Measurand, ...]:
    return tuple(measurand.definition() for measurand in round.measurands.select_related("sample"))


def public_measurands(round: Round) -> tuple[evaluation.Measurand, ...]:
    rows = round.measurands.values("name", "unit", "sample__name", *PUBLIC_COLUMNS)
    return tuple(evaluation.Measurand(sample=row.pop("sample__name"), **row) for row in rows)


def asked_of(participation: Participation) -> tuple[evaluation.Measurand, ...]:
    """What this participant is to measure, with nothing secret."""
    measurands = public_measurands(participation.round)
    if not participation.round.samples_each:
        return measurands
    # A range, a number of decimals or an order that differs between samples would tell them apart.
    alike = defaultdict(list)
    for measurand in measurands:
        alike[measurand.name].append(measurand)
    asked = []
    for label, sample in participation.items.values_list("label", "sample__name"):
        for same in alike.values():
            hidden: dict[str, Any] = {
                name: "" for name in PUBLIC_COLUMNS if len({getattr(one, name) for one in same}) > 1
            }
            asked += [replace(measurand, sample=label, **hidden) for measurand in same if measurand.sample == sample]
    return tuple(asked)


def samples_by_label(round: Round) -> dict[str, str]:
    """The coordinators' secret until the round is published. Empty unless the round hides its samples."""
    items = Item.objects.filter(participation__round=round).values_list("label", "sample__name")
    return dict(items) if round.samples_each else {}


def refreshed(participation: Participation, round: Round) -> Participation:
    """The participation as it is now that its round is locked."""
    current = round.participations.select_related("laboratory").filter(pk=participation.pk).first()
    if current is None:
        raise NotFound
    return current


def techniques_of(round: Round) -> tuple[evaluation.Technique, ...]:
    return tuple(technique.definition() for technique in round.techniques.all())


def hidden_samples_differ(round: Round) -> bool:
    """Whether what is asked for in a sample gives away which one is behind a label."""
    asked = defaultdict(set)
    for measurand in public_measurands(round) if round.samples_each else ():
        asked[measurand.sample].add((measurand.name, measurand.unit))
    return len(set(map(frozenset, asked.values()))) > 1
