"""Telling those in a round."""

from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from django.utils import dateformat
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ptportal.jobs.mail import send_later
from ptportal.laboratories.queries import addresses_of
from ptportal.rounds.models import Notice, Participation, Round

# The round's fields that participants are told of.
PUBLIC_FIELDS = {
    "title": gettext_lazy("title"),
    "material": gettext_lazy("material"),
    "instructions": gettext_lazy("instructions"),
    "matrix": gettext_lazy("matrix"),
    "preparation": gettext_lazy("preparation of the material"),
    "checks": gettext_lazy("checks of the material"),
    "methods": gettext_lazy("methods to use"),
    "dispatch_on": gettext_lazy("date of dispatch"),
    "report_by": gettext_lazy("date of the report"),
    "replicates": gettext_lazy("number of replicates"),
    "technique_required": gettext_lazy("rule on techniques"),
    "attachment_required": gettext_lazy("rule on printouts"),
    "accepts_late": gettext_lazy("rule on late results"),
    "preparations": gettext_lazy("list of sample preparations"),
}


def written(instant: datetime | None, zone: str) -> str:
    return f"{dateformat.format(instant.astimezone(ZoneInfo(zone)), 'j F Y, H:i')} {zone}" if instant else "–"


def tell(round: Round, participations: Iterable[Participation], title: str, text: str, path: str = "") -> None:
    addresses = addresses_of(participation.laboratory_id for participation in participations)
    send_later(addresses, f"{round.code}: {title}", f"{round.title}\n\n{text}", path or round.get_absolute_url())


def tell_coordinators(round: Round, title: str, text: str, path: str) -> None:
    addresses = round.programme.coordinators.filter(is_active=True).values_list("email", flat=True)
    send_later(addresses, f"{round.code}: {title}", f"{round.title}\n\n{text}", path)


def invite(round: Round, participations: Iterable[Participation]) -> None:
    text = _("Your laboratory is enrolled, and the round is open. Send your results by %s.")
    tell(round, participations, _("you are invited to submit results"), text % written(round.deadline, round.time_zone))


def note_change(round: Round, text: str) -> None:
    """It shows on the round's page at once, and is mailed together with any that follow it closely."""
    if round.status != Round.Status.DRAFT:
        round.notices.filter(text=text, sent=False).delete()
        Notice.objects.create(round=round, text=text)


def note_changed_fields(round: Round, names: Iterable[str]) -> None:
    changed = list(names)
    if "deadline" in changed:
        note_change(round, _("The deadline is now %s.") % written(round.deadline, round.time_zone))
    if words := [str(PUBLIC_FIELDS[name]) for name in changed if name in PUBLIC_FIELDS]:
        note_change(round, _("Changed: %s.") % ", ".join(words))
