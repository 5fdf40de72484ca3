"""Erase whatever says who a laboratory is. Its results stay under their codes, so no round's scores change."""

import secrets
from collections.abc import Collection, Sequence
from functools import partial

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import F, Q, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from evaluation.rounds import REVISED
from ptportal import storage
from ptportal.accounts.actors import Actor, Operator
from ptportal.accounts.models import User
from ptportal.appeals.models import Appeal
from ptportal.audit.actions import record
from ptportal.audit.models import Event
from ptportal.jobs.mail import MAIL_JOB
from ptportal.jobs.models import Job
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import require_member
from ptportal.refusals import Invalid
from ptportal.reports.models import Document
from ptportal.results.models import Attachment, Draft, Preview, Result, Submission
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import locked

ERASED = "erased"
# What an event about a participant keeps: it shows what happened to the results, and says nothing of who sent them.
_IMPERSONAL = (
    "revision",
    "way",
    "digest",
    "on_behalf",
    "late",
    "status",
    "kind",
    "version",
    "extended_to",
    "withdrawn_at",
)
_FILES = ((Submission, "file_digest"), (Attachment, "digest"), (Appeal, "evidence_digest"), (Document, "digest"))


@transaction.atomic
def erase_laboratory(laboratory: Laboratory, *, name: str, actor: Actor) -> None:
    """`name` must be the laboratory's, as this cannot be undone. Members who belong nowhere else lose their account."""
    if not isinstance(actor, Operator):
        require_member(actor, laboratory)
    if name.strip() != laboratory.name:
        raise Invalid(_("Type the laboratory's name exactly."), "name")
    taken = list(laboratory.participations.select_related("round").order_by("round"))
    digests = {digest for participation in taken for digest in _unlink(participation, laboratory.name)}
    members, programmes = list(laboratory.members.all()), list(laboratory.programmes.values_list("pk", flat=True))
    events = Event.objects.filter(laboratory_id=laboratory.pk)
    names = {laboratory.name, *events.values_list("subject", flat=True).filter(action__startswith="laboratory.")}
    names |= {str(before["name"]) for before in events.values_list("before", flat=True) if "name" in before}
    former = User.objects.filter(
        email__in=[before["email"] for before in events.values_list("before", flat=True) if "email" in before]
    )
    _redact(laboratory, taken, names, programmes)
    laboratory.delete()
    for user in {*members, *former}:
        if not (user.is_staff or user.laboratories.exists() or user.programmes.exists()):
            _erase_account(user)
    for where in [{"programme_id": programme_id} for programme_id in programmes] or [{}]:
        record(actor if isinstance(actor, Operator) else "a member", "privacy.erase", "A laboratory", **where)  # type: ignore[arg-type]
    transaction.on_commit(partial(_remove_unused, digests))


def _unlink(participation: Participation, name: str) -> set[str]:
    """Return the digests of the files that were this participant's."""
    round, submissions = locked(participation.round), participation.submissions.all()
    documents = Document.objects.filter(evaluation__round=round, participant=participation.code)
    owned = (submissions, participation.attachments.all(), participation.appeals.all(), documents)
    digests = {
        digest
        for rows, (_model, field) in zip(owned, _FILES, strict=True)
        for digest in rows.values_list(field, flat=True)
    }
    for rows in (*owned[1:], participation.corrective_actions.all(), participation.shipments.all()):
        rows.delete()
    for model in (Draft, Preview):
        model.objects.filter(participation=participation).delete()
    participation.revision_requests.update(message="")
    participation.open_requests.delete()
    submissions.update(submitted_by=None, file_name="", file_digest="", statement={}, warnings=[], reason="")
    results = Result.objects.filter(submission__participation=participation)
    results.exclude(remark=REVISED).update(remark="")
    results.exclude(replicate__regex=r"^[0-9]*$").update(replicate=Cast(F("position") + 1, TextField()))
    for column, listed in (("preparation", round.preparations), ("calibration", round.calibrations)):
        public = {"", *(entry.casefold() for entry in listed)}
        typed = [cell for cell in set(results.values_list(column, flat=True)) if cell.casefold() not in public]
        results.filter(**{f"{column}__in": typed}).update(**{column: "Other"})
    for version in round.evaluations.exclude(published_at=None).defer("inputs"):
        version.issue["laboratories"] = [other for other in version.issue["laboratories"] if other != name]
        version.save(update_fields=["issue"])
    remaining = Participation.objects.filter(pk=participation.pk)
    remaining.update(laboratory=None, withdrawal_reason="", may_be_named=False)
    if not round.closed:
        # Nobody is left to send items to, or to wait for.
        remaining.filter(revision=0).delete()
    return digests - {""}


def _redact(
    laboratory: Laboratory, taken: Sequence[Participation], names: Collection[str], programmes: list[int]
) -> None:
    anonymous = {"actor": None, "actor_label": ERASED, "redacted": True}
    Event.objects.filter(laboratory_id=laboratory.pk).update(
        subject=ERASED, before={}, after={}, laboratory_id=None, **anonymous
    )
    for participation in taken:
        about = Event.objects.filter(subject=f"{participation.round.code} {participation.code}")
        coordinators = set(participation.round.programme.coordinators.values_list("pk", flat=True))
        for event in about:
            kept = {
                side: {key: value for key, value in getattr(event, side).items() if key in _IMPERSONAL}
                for side in ("before", "after")
            }
            who = anonymous if event.actor_id and event.actor_id not in coordinators else {"redacted": True}
            Event.objects.filter(pk=event.pk).update(**kept, **who)
    for event in Event.objects.filter(
        programme_id__in=programmes, action__in=("round.enrol", "round.remove_participant")
    ):
        if event.before.get("laboratory") in names:
            Event.objects.filter(pk=event.pk).update(before={"laboratory": ERASED}, redacted=True)
        elif set(listed := event.after.get("laboratories", ())) & set(names):
            after = {"laboratories": sorted(ERASED if other in names else other for other in listed)}
            Event.objects.filter(pk=event.pk).update(after=after, redacted=True)


def _erase_account(user: User) -> None:
    """The row stays, as the audit trail refers to it."""
    own = Event.objects.filter(actor=user)
    addresses = {user.email, *own.values_list("actor_label", flat=True)}
    personal = Q(action__startswith="account.") | Q(action__startswith="token.")
    Event.objects.filter(personal, subject__in=addresses).update(subject=ERASED, before={}, after={}, redacted=True)
    own.update(actor=None, actor_label=ERASED, redacted=True)
    for address in addresses:
        Job.objects.filter(kind=MAIL_JOB, arguments__to=address).delete()
    for model in (EmailAddress, Authenticator):
        model.objects.filter(user=user).delete()
    user.tokens.all().delete()
    user.email, user.is_active, user.last_login = f"{ERASED}-{secrets.token_hex(8)}@example.invalid", False, None
    user.set_unusable_password()
    user.save()


def _remove_unused(digests: set[str]) -> None:
    """Files are stored by content, so another laboratory may have sent the very same one."""
    for digest in digests:
        if not any(model.objects.filter(**{field: digest}).exists() for model, field in _FILES):
            storage.remove(digest)
