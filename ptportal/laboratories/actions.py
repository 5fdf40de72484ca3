from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal.accounts.actions import account_for, announce_access
from ptportal.accounts.actors import Actor
from ptportal.accounts.models import User
from ptportal.audit.actions import apply_changes, record
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import manages
from ptportal.programmes.models import Programme
from ptportal.programmes.queries import require_coordinator
from ptportal.refusals import Conflict, NotAllowed, NotFound

# Anyone can sign up, so until a coordinator knows a laboratory it can have the portal write to only a few people.
MOST_UNAPPROVED = 5


@transaction.atomic
def register_laboratory(
    programme: Programme, *, email: str, announce: bool = True, actor: Actor, **details: Any
) -> Laboratory:
    """A new laboratory in the programme, with `email` as its first member."""
    require_coordinator(actor, programme.pk)
    laboratory = Laboratory.objects.create(**details)
    laboratory.programmes.add(programme)
    record(actor, "laboratory.register", laboratory, programme_id=programme.pk, laboratory_id=laboratory.pk)
    add_member(laboratory, email, announce=announce, actor=actor)
    return laboratory


@transaction.atomic
def found_laboratory(*, actor: User, **details: Any) -> Laboratory:
    """One's own laboratory. It enters a programme when a coordinator approves its application."""
    if actor.laboratories.filter(programmes=None).count() >= MOST_UNAPPROVED:
        raise Conflict(_("You have several laboratories that are in no programme yet. Apply with one of those."))
    laboratory = Laboratory.objects.create(**details)
    laboratory.members.add(actor)
    record(actor, "laboratory.register", laboratory, laboratory_id=laboratory.pk)
    return laboratory


@transaction.atomic
def update_laboratory(laboratory: Laboratory, *, actor: Actor, **details: Any) -> None:
    laboratory = _managed(laboratory, actor)
    record(actor, "laboratory.update", laboratory, laboratory_id=laboratory.pk, **apply_changes(laboratory, details))


@transaction.atomic
def add_member(laboratory: Laboratory, email: str, *, announce: bool = True, actor: Actor) -> User:
    laboratory = _managed(laboratory, actor)
    if not laboratory.programmes.exists() and laboratory.members.count() >= MOST_UNAPPROVED:
        raise Conflict(_("You can add more members once a coordinator has approved an application."))
    user = account_for(email, actor=actor)
    if not laboratory.members.contains(user):
        laboratory.members.add(user)
        record(actor, "laboratory.add_member", laboratory, laboratory_id=laboratory.pk, after={"email": user.email})
        if announce:
            title = _("You are now a member of %(laboratory)s") % {"laboratory": laboratory}
            announce_access(user, title, actor=actor, programmes=laboratory.programmes.all())
    return user


@transaction.atomic
def remove_member(laboratory: Laboratory, user_id: int, *, actor: Actor) -> None:
    laboratory = _managed(laboratory, actor)
    user = laboratory.members.filter(pk=user_id).first()
    if user is None:
        raise NotFound
    if laboratory.members.count() == 1:
        raise Conflict(_("A laboratory needs a member. Add another one first."))
    laboratory.members.remove(user)
    record(actor, "laboratory.remove_member", laboratory, laboratory_id=laboratory.pk, before={"email": user.email})


def _managed(laboratory: Laboratory, actor: Actor) -> Laboratory:
    laboratory = Laboratory.objects.select_for_update().get(pk=laboratory.pk)
    if not manages(actor, laboratory):
        raise NotAllowed(_("Only the laboratory's own members can change it."))
    return laboratory
