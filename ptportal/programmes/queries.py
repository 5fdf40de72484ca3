from django.db.models import QuerySet
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor, Operator
from ptportal.programmes.models import Programme
from ptportal.refusals import NotAllowed, NotFound


def coordinated_programmes(actor: Actor) -> QuerySet[Programme]:
    return Programme.objects.all() if isinstance(actor, Operator) else Programme.objects.filter(coordinators=actor)


def coordinates(actor: Actor, programme_id: int) -> bool:
    links = Programme.coordinators.through.objects
    return isinstance(actor, Operator) or links.filter(programme_id=programme_id, user_id=actor.pk).exists()


def require_coordinator(actor: Actor, programme_id: int) -> None:
    if not coordinates(actor, programme_id):
        raise NotAllowed(_("Only a coordinator of the programme can do this."))


def get_programme(actor: Actor, programme_id: int) -> Programme:
    programme = coordinated_programmes(actor).filter(pk=programme_id).first()
    if programme is None:
        raise NotFound
    return programme


def set_up_key() -> str | None:
    """None once there is a coordinator."""
    return None if Programme.objects.exclude(coordinators=None).exists() else salted_hmac("set-up", "").hexdigest()


def require_set_up_key(key: str) -> None:
    if not (expected := set_up_key()) or not constant_time_compare(key, expected):
        raise NotFound
