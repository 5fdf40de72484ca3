import secrets
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor
from ptportal.accounts.queries import token_digest
from ptportal.audit.actions import apply_changes, record
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import require_member
from ptportal.programmes.models import Programme
from ptportal.records.models import Share, ShareUse
from ptportal.refusals import NotFound


@transaction.atomic
def share_record(
    laboratory: Laboratory, *, recipient: str, days: int, programme: Programme | None = None, actor: Actor
) -> str:
    """Return the link, which cannot be read again. Not even a coordinator can consent for a laboratory."""
    require_member(actor, laboratory)
    secret, terms = secrets.token_urlsafe(32), {"recipient": recipient, "expires_at": timezone.now() + timedelta(days)}
    Share.objects.create(laboratory=laboratory, programme=programme, digest=token_digest(secret), **terms)
    record(actor, "share.create", laboratory, laboratory_id=laboratory.pk, after=terms)
    return settings.PORTAL_URL + reverse("shared-record", args=[secret])


@transaction.atomic
def revoke_share(laboratory: Laboratory, key: UUID, *, actor: Actor) -> None:
    require_member(actor, laboratory)
    share = laboratory.shares.filter(key=key, revoked_at=None).first()
    if share is None:
        raise NotFound
    apply_changes(share, {"revoked_at": timezone.now()})
    record(actor, "share.revoke", laboratory, laboratory_id=laboratory.pk, before={"recipient": share.recipient})


@transaction.atomic
def use_share(secret: str) -> Share:
    share = Share.objects.filter(digest=token_digest(secret)).select_related("laboratory").first()
    if share is None or not share.live:
        raise NotFound(_("This link is wrong, has expired or was revoked. Ask the laboratory for a new one."))
    ShareUse.objects.create(share=share)
    record(f"link for {share.recipient}", "share.use", share.laboratory, laboratory_id=share.laboratory_id)
    return share
