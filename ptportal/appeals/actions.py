from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal import storage
from ptportal.accounts.actors import Actor
from ptportal.appeals.models import Appeal, CorrectiveAction
from ptportal.appeals.queries import corrective_action_on
from ptportal.audit.actions import apply_changes
from ptportal.refusals import Conflict
from ptportal.rounds.actions.enrolment import require_own
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Participation
from ptportal.rounds.notices import tell, tell_coordinators
from ptportal.rounds.queries import locked, locked_for_coordinator
from ptportal.scoring.models import Score

MOST_WAITING = 20


@transaction.atomic
def lodge_appeal(
    participation: Participation,
    *,
    kind: str,
    about: str,
    text: str,
    evidence: UploadedFile | None = None,
    actor: Actor,
) -> Appeal:
    require_own(participation, actor)
    round = locked(participation.round)
    if not round.closed:
        raise Conflict(_("The round is still open, so you can change your results yourself."))
    if participation.appeals.filter(decided_at=None).count() >= MOST_WAITING:
        raise Conflict(_("You have %d requests waiting. Please wait for their answers.") % MOST_WAITING)
    file = (
        {"evidence_name": (evidence.name or "file")[-255:], "evidence_digest": storage.store(evidence.read())}
        if evidence
        else {}
    )
    appeal = Appeal.objects.create(participation=participation, kind=kind, about=about, text=text, **file)
    record_in(
        round, actor, "appeal.lodge", participation.code, after={"kind": kind, "about": about, "text": text, **file}
    )
    tell_coordinators(round, appeal.get_kind_display().lower(), _("It awaits your answer."), appeal.get_absolute_url())
    return appeal


@transaction.atomic
def answer_appeal(appeal: Appeal, *, status: str, answer: str, actor: Actor) -> None:
    """This changes no score. That takes a correction, a new evaluation and an amendment."""
    participation = appeal.participation
    round = locked_for_coordinator(participation.round, actor)
    appeal.refresh_from_db()
    if appeal.decided_at:
        raise Conflict(_("This has been answered already."))
    changes = apply_changes(appeal, {"status": status, "answer": answer, "decided_at": timezone.now()})
    record_in(round, actor, "appeal.answer", participation.code, **changes)
    title = _("your request is upheld") if status == Appeal.Status.UPHELD else _("your request is rejected")
    tell(round, [participation], title, _("The coordinator's answer is in the portal."), appeal.get_absolute_url())


@transaction.atomic
def record_corrective_action(
    participation: Participation, *, sample: str, measurand: str, technique: str, actor: Actor, **account: Any
) -> CorrectiveAction:
    """`account` holds the cause, the action and the day on which it was done."""
    require_own(participation, actor)
    round, key = locked(participation.round), {"sample": sample, "measurand": measurand, "technique": technique}
    published = Score.objects.filter(evaluation__round=round, evaluation__published_at__isnull=False)
    if not published.filter(participant=participation.code, signal__in=("warning", "action"), **key).exists():
        raise Conflict(_("No published warning or action signal belongs to this result."))
    found = corrective_action_on(participation, key) or CorrectiveAction.objects.create(
        participation=participation, **key
    )
    changes = apply_changes(found, account)
    record_in(
        round,
        actor,
        "corrective_action.save",
        participation.code,
        before=changes["before"],
        after=key | changes["after"],
    )
    return found
