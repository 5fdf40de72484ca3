from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor, Operator
from ptportal.accounts.models import User
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.programmes.queries import coordinated_programmes
from ptportal.refusals import NotAllowed, NotFound


def visible_laboratories(actor: Actor) -> QuerySet[Laboratory]:
    if isinstance(actor, Operator):
        return Laboratory.objects.all()
    registered = Laboratory.objects.filter(programmes__coordinators=actor)
    return Laboratory.objects.filter(Q(pk__in=actor.laboratories.values("pk")) | Q(pk__in=registered.values("pk")))


def registered_laboratories(actor: Actor, programme: Programme) -> QuerySet[Laboratory]:
    return Laboratory.objects.filter(programmes__in=coordinated_programmes(actor).filter(pk=programme.pk))


def get_laboratory(actor: Actor, laboratory_id: int) -> Laboratory:
    laboratory = visible_laboratories(actor).filter(pk=laboratory_id).first()
    if laboratory is None:
        raise NotFound
    return laboratory


def manages(actor: Actor, laboratory: Laboratory) -> bool:
    """Members manage a laboratory, and so does a coordinator of every programme that it is in.

    A coordinator of only some could otherwise join it, and read its codes in the others.
    """
    if isinstance(actor, Operator) or laboratory.members.contains(actor):
        return True
    programmes = laboratory.programmes.all()
    return programmes.exists() and not programmes.exclude(coordinators=actor).exists()


def require_member(actor: Actor, laboratory: Laboratory) -> None:
    if isinstance(actor, Operator) or not laboratory.members.contains(actor):
        raise NotAllowed(_("Only the laboratory's own members can do this."))


def addresses_of(laboratory_ids: Iterable[int | None]) -> list[str]:
    members = User.objects.filter(laboratories__in=list(filter(None, laboratory_ids)), is_active=True)
    return list(members.values_list("email", flat=True))
