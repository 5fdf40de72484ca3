from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import ConfirmForm, bound, form_page
from ptportal.programmes.queries import get_programme
from ptportal.rounds.actions import definition, lifecycle
from ptportal.rounds.forms import DeadlineForm, NewRoundForm, RoundForm, RulesForm
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import Access, access_to, coordinator_access
from ptportal.techniques.queries import technique_lists


def round_context(access: Access, **more: Any) -> dict[str, Any]:
    """What every page with a round's heading and tabs needs."""
    return {"access": access, "round": access.round, "layout": "rounds/layout.html", **more}


def round_form_page(
    request: PageRequest,
    access: Access,
    form: BaseForm,
    save: Callable[[dict[str, Any]], str],
    template: str = "forms/page.html",
    **context: Any,
) -> HttpResponse:
    return form_page(request, form, save, round_context(access, **context), template)


def create(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = get_programme(request.user, programme_id)

    @transaction.atomic
    def save(data: dict[str, Any]) -> str:
        listing = data.pop("techniques")
        round = lifecycle.create_round(programme, **data, actor=request.user)
        if listing:
            copied = [technique.definition() for technique in listing.techniques.all()]
            definition.set_techniques(round, copied, actor=request.user)
        return round.get_absolute_url()

    form = NewRoundForm(*bound(request), lists=technique_lists(request.user, programme_id))
    context = {"title": _("New round"), "programme": programme, "layout": "programmes/layout.html"}
    return form_page(request, form, save, context | {"button": _("Create the round")})


def edit(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        lifecycle.update_round(access.round, **data, actor=request.user)
        return access.round.get_absolute_url()

    form = RoundForm(*bound(request), initial=RoundForm.initial_for(access.round))
    return round_form_page(request, access, form, save, title=_("Details and deadline"))


def rules(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        lifecycle.update_round(access.round, **data, actor=request.user)
        return access.round.get_absolute_url()

    initial = vars(access.round) | {"preparations": "\n".join(access.round.preparations)}
    return round_form_page(
        request, access, RulesForm(*bound(request), initial=initial), save, title=_("Rules for results")
    )


def participant_access(request: PageRequest, code: str) -> tuple[Access, Participation]:
    access = access_to(request.user, code)
    return access, access.participation(request.GET.get("participant"))


@require_POST
def open_round(request: PageRequest, code: str) -> HttpResponse:
    round = coordinator_access(request.user, code).round
    lifecycle.open_round(round, actor=request.user)
    messages.success(request, _("The round is open. Enrolled laboratories can now submit."))
    return redirect(round)


def reopen(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        lifecycle.reopen_round(access.round, **data, actor=request.user)
        return access.round.get_absolute_url()

    form = DeadlineForm(*bound(request), zone=access.round.time_zone)
    return round_form_page(request, access, form, save, title=_("Take results again"), button=_("Open the round again"))


def delete(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        lifecycle.delete_draft(access.round, actor=request.user)
        return reverse("programme", args=[access.round.programme_id])

    lead = _("Its measurands and enrolments are deleted with it. This cannot be undone.")
    form = ConfirmForm(*bound(request))
    return round_form_page(request, access, form, save, title=_("Delete this draft?"), lead=lead, button=_("Delete it"))
