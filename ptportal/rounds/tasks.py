"""Reminders, and the mailing of changes."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import SCHEDULER
from ptportal.jobs.actions import periodically
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Notice, Participation, Round
from ptportal.rounds.notices import tell, written
from ptportal.rounds.queries import locked


def _to_remind(round: Round) -> list[Participation]:
    now, ahead = timezone.now(), timedelta(days=round.remind_days or 0)
    silent = round.participations.filter(revision=0, withdrawn_at=None).select_related("laboratory")
    return [
        item
        for item in silent
        if item.deadline and item.deadline != item.reminded_of and now < item.deadline <= now + ahead
    ]


@periodically
def send_reminders() -> None:
    for round in Round.objects.filter(status=Round.Status.OPEN, remind_days__gt=0):
        if (
            round.deadline
            and round.deadline <= timezone.now() + timedelta(days=round.remind_days or 0)
            and _to_remind(round)
        ):
            _remind(round)


@transaction.atomic
def _remind(round: Round) -> None:
    due = _to_remind(round := locked(round))
    for participation in due:
        text = _("We have no results from you yet. Your deadline is %s.")
        tell(round, [participation], _("reminder"), text % written(participation.deadline, participation.time_zone))
        Participation.objects.filter(pk=participation.pk).update(reminded_of=participation.deadline)
    if due:
        record_in(round, SCHEDULER, "round.remind", after={"participants": len(due)})


@periodically
def mail_changes() -> None:
    """Once the coordinator has paused, so that ten small edits make one message."""
    quiet_since = timezone.now() - timedelta(seconds=4 * settings.JOB_SILENCE_SECONDS)
    waiting = Notice.objects.filter(sent=False).values("round").annotate(last=Max("at")).filter(last__lt=quiet_since)
    for round_id in waiting.values_list("round", flat=True):
        with transaction.atomic():
            round = locked(Round(pk=round_id))
            notices = round.notices.filter(sent=False)
            if text := "\n".join(dict.fromkeys(notice.text for notice in notices.order_by("pk"))):
                tell(round, round.participations.filter(withdrawn_at=None), _("changes to the round"), text)
                notices.update(sent=True)
