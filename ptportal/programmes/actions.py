from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal.accounts.actions import account_for, announce_access
from ptportal.accounts.actors import OPERATOR, Actor, Operator
from ptportal.accounts.models import User
from ptportal.audit.actions import apply_changes, record
from ptportal.programmes.models import Programme
from ptportal.programmes.queries import require_coordinator, require_set_up_key
from ptportal.refusals import Conflict, Invalid, NotAllowed, NotFound


def require_some_programme(actor: Actor) -> None:
    """Whoever coordinates one programme may start another."""
    if isinstance(actor, User) and not actor.programmes.exists():
        raise NotAllowed(_("Only a coordinator can start a programme."))


@transaction.atomic
def create_programme(*, name: str, actor: Actor, **details: Any) -> Programme:
    require_some_programme(actor)
    programme = Programme.objects.create(name=name, **details)
    if isinstance(actor, User):
        programme.coordinators.add(actor)
    record(actor, "programme.create", programme, programme_id=programme.pk)
    return programme


@transaction.atomic
def update_programme(programme: Programme, *, actor: Actor, **details: Any) -> None:
    require_coordinator(actor, programme.pk)
    programme = Programme.objects.select_for_update().get(pk=programme.pk)
    changes = apply_changes(programme, details)
    record(actor, "programme.update", programme, programme_id=programme.pk, **changes)


@transaction.atomic
def add_coordinator(programme: Programme, email: str, *, announce: bool = True, actor: Actor) -> User:
    require_coordinator(actor, programme.pk)
    user = account_for(email, actor=actor)
    if not programme.coordinators.contains(user):
        programme.coordinators.add(user)
        record(actor, "programme.add_coordinator", programme, programme_id=programme.pk, after={"email": user.email})
        if announce:
            announce_access(
                user, _("You are now a coordinator of %(programme)s") % {"programme": programme}, actor=actor
            )
    return user


@transaction.atomic
def remove_coordinator(programme: Programme, user_id: int, *, actor: Actor) -> None:
    Programme.objects.select_for_update().get(pk=programme.pk)
    require_coordinator(actor, programme.pk)
    user = programme.coordinators.filter(pk=user_id).first()
    if user is None:
        raise NotFound
    if programme.coordinators.count() == 1:
        raise Conflict(_("A programme needs a coordinator. Add another one first."))
    programme.coordinators.remove(user)
    record(actor, "programme.remove_coordinator", programme, programme_id=programme.pk, before={"email": user.email})


def programme_named(name: str | None, *, actor: Operator) -> Programme:
    """For commands: the programme of this name, made if there is none. With no name, the only programme."""
    name = (name or "").strip()[:200]
    found = list(Programme.objects.filter(name__iexact=name) if name else Programme.objects.all())
    if len(found) > 1:
        raise Invalid(_("Name one programme with --programme: %(names)s.") % {"names": ", ".join(map(str, found))})
    return found[0] if found else create_programme(name=name or _("Proficiency tests"), actor=actor)


@transaction.atomic
def set_up(key: str, *, name: str, email: str, password: str) -> User:
    """The first coordinator of a new installation. The key shows that they can read the server's console."""
    require_set_up_key(key)
    user = add_coordinator(programme_named(name, actor=OPERATOR), email, announce=False, actor=OPERATOR)
    user.set_password(password)
    user.save()
    return user
