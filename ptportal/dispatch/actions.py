from collections.abc import Mapping

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from evaluation.errors import quoted
from evaluation.tables.headers import Schema
from evaluation.tables.names import Names, folded
from evaluation.tables.table import Table, text_of
from ptportal.accounts.actors import Actor
from ptportal.audit.actions import apply_changes
from ptportal.dispatch.models import Shipment
from ptportal.programmes.queries import coordinates
from ptportal.refusals import Conflict, Invalid
from ptportal.rounds.actions.enrolment import require_own
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.allocation import allot_items
from ptportal.rounds.models import Item, Participation, Round
from ptportal.rounds.notices import tell, tell_coordinators
from ptportal.rounds.queries import locked, locked_for_coordinator

ITEM_DATA = {"number": 40, "area": 60, "load": 60, "remark": 300}
ITEMS = Schema(("participant",), ("item", *ITEM_DATA), synonyms={"item": ("sample", "label")})


@transaction.atomic
def draw_samples(round: Round, *, samples_each: int | None, actor: Actor) -> None:
    """Draw everyone's subset anew, or with None give everyone every sample by its name."""
    round = locked_for_coordinator(round, actor)
    if round.status != Round.Status.DRAFT:
        raise Conflict(_("The round has been opened, so who gets what is settled."))
    record_in(round, actor, "round.draw", **apply_changes(round, {"samples_each": samples_each}))
    Item.objects.filter(participation__round=round).delete()
    allot_items(round, draw_now=True)


@transaction.atomic
def describe_items(round: Round, table: Table, *, actor: Actor) -> None:
    """A column that the table lacks stays as it is."""
    round = locked_for_coordinator(round, actor)
    items = list(Item.objects.filter(participation__round=round).select_related("participation", "sample"))
    known = {(item.participation.code, folded(name)): item for item in items for name in (item.name, item.sample.name)}
    codes = table.parse("participant", Names("participant", sorted({code for code, _name in known})).find, "")
    data = {name: table.parse(name, text_of(most), "") for name, most in ITEM_DATA.items() if name in table.columns}
    found = [known.get((code, folded(name))) for code, name in zip(codes, table["item"], strict=True)]
    for index, item in enumerate(found):
        if codes[index] and not item:
            table.reject(index, "item", f"Participant {codes[index]} has no item {quoted(table['item'][index])}.")
    table.reject_repeats(found, "item", lambda at: "This item is already in row {row}.")
    table.require_sound()
    for index, item in enumerate(found):
        if item and (changes := apply_changes(item, {name: cells[index] for name, cells in data.items()}))["after"]:
            record_in(round, actor, "item.describe", f"{codes[index]} {item.name}", **changes)


@transaction.atomic
def dispatch_items(round: Round, *, parcels: Mapping[str, str], carrier: str = "", actor: Actor) -> None:
    """`parcels` holds a tracking number, or none, by participant's code."""
    round = locked_for_coordinator(round, actor)
    if round.status != Round.Status.OPEN:
        raise Conflict(
            _("Items are dispatched while the round is open, so that laboratories can confirm their receipt.")
        )
    if not parcels:
        raise Invalid(_("Choose at least one participant."))
    known = {item.code: item for item in round.participations.prefetch_related("shipments")}
    for code, tracking in parcels.items():
        if code not in known:
            raise Invalid(_("The round has no participant %s.") % quoted(code))
        if known[code].withdrawn_at or not known[code].laboratory_id:
            raise Conflict(_("Participant %s has withdrawn, or has no laboratory to send to.") % code)
        last = next(iter(known[code].shipments.all()), None)
        if last and not last.needs_replacing:
            raise Conflict(_("Participant %s has been sent its items. Mark them as lost or damaged first.") % code)
        Shipment.objects.create(participation=known[code], carrier=carrier, tracking=tracking)
        after = {"carrier": carrier, "tracking": tracking, "replacement": bool(last)}
        record_in(round, actor, "shipment.send", code, after=after)
        text = _("Please confirm in the portal when they arrive, or tell us if they do not.")
        if carrier or tracking:
            text += "\n" + _("Carrier and tracking number: %s") % f"{carrier} {tracking}".strip()
        tell(
            round,
            [known[code]],
            _("a replacement is on its way") if last else _("your test items are on their way"),
            text,
        )


@transaction.atomic
def report_on_shipment(participation: Participation, *, status: str, note: str = "", actor: Actor) -> None:
    round = locked(participation.round)
    if not coordinates(actor, round.programme_id):
        require_own(participation, actor)
    shipment = participation.shipments.first()
    if shipment is None:
        raise Conflict(_("Nothing has been dispatched to this participant."))
    changes = apply_changes(shipment, {"status": status, "note": note, "reported_at": timezone.now()})
    record_in(round, actor, "shipment.report", participation.code, **changes)
    if shipment.needs_replacing and "status" in changes["after"]:
        text = _("A parcel is reported as lost or damaged.")
        tell_coordinators(round, _("items need replacing"), text, reverse("dispatch", args=[round.code]))
