import secrets
from collections.abc import Iterable
from datetime import timedelta

from allauth.account.models import EmailAddress
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor, Operator, user_of
from ptportal.accounts.models import Token, User
from ptportal.accounts.queries import live_tokens, token_digest
from ptportal.audit.actions import record
from ptportal.jobs.mail import send_later
from ptportal.refusals import Invalid, NotAllowed, NotFound

TOKEN_DAYS = 365


@transaction.atomic
def account_for(email: str, *, actor: Actor) -> User:
    """The account with this address, made if there is none. The caller has checked the actor's right to ask.

    A new one has no password. Only a link sent to the address can set one, so the address counts as verified.
    """
    email = email.strip().lower()
    try:
        validate_email(email if len(email) <= 254 else "")
    except ValidationError:
        raise Invalid(_("“%(email)s” is not an e-mail address.") % {"email": email[:80]}, "email") from None
    if user := User.objects.filter(email__iexact=email).first():
        # Whoever signed up with the address has not shown that it is theirs, so their password goes.
        if EmailAddress.objects.filter(user=user, email__iexact=email, verified=False).update(verified=True):
            user.set_unusable_password()
            user.save()
        return user
    user = User.objects.create_user(email)
    EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)
    record(actor, "account.create", user)
    return user


def announce_access(user: User, title: str, *, actor: Actor, programmes: Iterable[object] = ()) -> None:
    """Tell someone what they have been given, by whom, and how to get in."""
    context = {"title": title, "portal": settings.PORTAL_URL, "has_password": user.has_usable_password()}
    context |= {"by": user_of(actor), "programmes": ", ".join(map(str, programmes)), "name": settings.PORTAL_NAME}
    send_later([user.email], title, render_to_string("accounts/access.txt", context))


@transaction.atomic
def issue_token(user: User, *, name: str, days: int = TOKEN_DAYS, read_only: bool = False, actor: Actor) -> str:
    """Return the new token's secret, which cannot be read again."""
    if actor != user and not isinstance(actor, Operator):
        raise NotAllowed(_("You can make tokens only for yourself."))
    secret = "ptp_" + secrets.token_urlsafe(32)
    expires_at = timezone.now() + timedelta(days=days)
    Token.objects.create(user=user, name=name, digest=token_digest(secret), read_only=read_only, expires_at=expires_at)
    record(actor, "token.issue", user, after={"name": name, "read_only": read_only, "expires_at": expires_at})
    return secret


@transaction.atomic
def revoke_token(token_id: int, *, actor: User) -> None:
    token = live_tokens(actor).filter(pk=token_id).first()
    if token is None:
        raise NotFound
    token.revoked_at = timezone.now()
    token.save()
    record(actor, "token.revoke", actor, before={"name": token.name})
