from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from evaluation.tables.writing import rows_csv
from ptportal.accounts.actors import PageRequest
from ptportal.dispatch import actions, queries
from ptportal.dispatch.forms import DispatchForm, DrawForm, ItemsForm, ReceiptForm
from ptportal.pages.forms import bound
from ptportal.rounds.queries import coordinator_access, hidden_samples_differ
from ptportal.rounds.views.lifecycle import participant_access, round_context, round_form_page


def dispatch(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    parcels = queries.parcels(access)
    due = [
        item.code
        for item in parcels
        if item.laboratory and all(last.needs_replacing for last in item.shipments.all()[:1])
    ]
    form = DispatchForm(*bound(request), codes=due)

    def save(data: dict[str, Any]) -> str:
        chosen = form.parcels("everyone" in request.POST)
        actions.dispatch_items(access.round, parcels=chosen, carrier=data["carrier"], actor=request.user)
        messages.success(request, _("Parcels dispatched: %d. Their laboratories are told.") % len(chosen))
        return request.path

    rows = [
        (item, form[f"send:{item.code}"], form[f"tracking:{item.code}"]) if item.code in due else (item, None, None)
        for item in parcels
    ]
    context = {"rows": rows, "due": due, "samples_differ": hidden_samples_differ(access.round)}
    return round_form_page(request, access, form, save, "dispatch/dispatch.html", **context)


def draw(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        actions.draw_samples(access.round, **data, actor=request.user)
        messages.success(request, _("The samples are drawn."))
        return reverse("dispatch", args=[code])

    lead = _(
        "This replaces all items, with their labels and data. Laboratories that you enrol later get "
        "theirs as they come."
    )
    form = DrawForm(*bound(request), initial=vars(access.round))
    return round_form_page(
        request, access, form, save, title=_("Who gets which samples"), lead=lead, button=_("Draw the samples")
    )


def describe(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    rows = [
        (parcel.code, item.name, *(getattr(item, name) for name in actions.ITEM_DATA))
        for parcel in queries.parcels(access)
        for item in parcel.items.all()
    ]
    form = ItemsForm(*bound(request), initial={"table": "".join(rows_csv(actions.ITEMS.columns, rows))})

    def save(data: dict[str, Any]) -> str:
        actions.describe_items(access.round, form.read_table(), actor=request.user)
        messages.success(request, _("The items' data are saved."))
        return reverse("dispatch", args=[code])

    return round_form_page(request, access, form, save, title=_("The items' own data"))


def labels(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    return render(request, "dispatch/labels.html", round_context(access, parcels=queries.parcels(access)))


def packing_list(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    return render(request, "dispatch/packing.html", round_context(access, parcels=queries.parcels(access)))


def receipt(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)

    def save(data: dict[str, Any]) -> str:
        actions.report_on_shipment(participation, **data, actor=request.user)
        messages.success(request, _("Thank you. It is recorded."))
        return reverse("dispatch" if access.coordinates else "round", args=[code])

    title = _("The parcel of participant %s") % participation.code
    return round_form_page(request, access, ReceiptForm(*bound(request)), save, title=title)
