from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import ConfirmForm, bound, form_page
from ptportal.programmes.queries import get_programme
from ptportal.rounds.actions import lifecycle
from ptportal.rounds.actions.starting import start_round
from ptportal.rounds.forms import DeadlineForm, NewRoundForm, PlanForm, RoundForm, RulesForm
from ptportal.rounds.method_words import criteria_words
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.notices import PUBLIC_FIELDS
from ptportal.rounds.queries import Access, access_to, coordinator_access


def round_context(access: Access, **more: Any) -> dict[str, Any]:
    """What every page with a round's heading and tabs needs."""
    return {"access": access, "round": access.round, "layout": "rounds/layout.html", **more}


def public_facts(round: Round) -> dict[str, Any]:
    """What `rounds/facts.html` needs."""
    names = ("matrix", "preparation", "checks", "methods", "instructions")
    prose = [(capfirst(str(PUBLIC_FIELDS[name])), getattr(round, name)) for name in names] + [
        (_("Source"), round.source)
    ]
    return {"prose": [item for item in prose if item[1]], "criteria": criteria_words(round.scheme, round.options)}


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

    def save(data: dict[str, Any]) -> str:
        return start_round(programme, **data, actor=request.user).get_absolute_url()

    form = NewRoundForm(*bound(request), programme=programme)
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

    initial = RulesForm.initial_for(access.round)
    return round_form_page(
        request, access, RulesForm(*bound(request), initial=initial), save, title=_("Rules for results")
    )


def plan(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        lifecycle.update_round(access.round, **data, actor=request.user)
        messages.success(request, _("The plan is saved."))
        return access.round.get_absolute_url()

    form = PlanForm(*bound(request), initial=vars(access.round))
    lead = _(
        "Participants see all of it but the staff, who appear in the report. Once the round is open they are "
        "told of changes."
    )
    return round_form_page(request, access, form, save, title=_("Plan and announcement"), lead=lead)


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
