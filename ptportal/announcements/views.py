from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ptportal.accounts.actors import PageRequest
from ptportal.announcements import actions, queries
from ptportal.announcements.forms import ApplicationAnswerForm, ApplicationForm, InvitationsForm
from ptportal.announcements.invitations import invite_from_table
from ptportal.pages.forms import bound, form_page, valid_data
from ptportal.rounds.queries import coordinator_access
from ptportal.rounds.views.lifecycle import public_facts, round_context, round_form_page


@login_not_required
@require_safe
def announcements(request: PageRequest) -> HttpResponse:
    rounds = queries.announced_rounds()
    context = {"page": Paginator(rounds, 24).get_page(request.GET.get("page"))}
    return render(request, "announcements/list.html", context | {"countries": queries.laboratories_by_country(rounds)})


@login_not_required
@require_safe
def announcement(request: PageRequest, code: str) -> HttpResponse:
    round = queries.get_announced(code)
    context = public_facts(round) | {
        "round": round,
        "measurands": queries.measurand_names(round),
        "countries": queries.laboratories_by_country(queries.announced_rounds().filter(pk=round.pk)),
        "applications": queries.own_applications(request.user).filter(round=round)
        if request.user.is_authenticated
        else (),
    }
    return render(request, "announcements/round.html", context)


def apply(request: PageRequest, code: str) -> HttpResponse:
    round = queries.get_announced(code)
    if not request.user.laboratories.exists():
        return redirect("laboratory-found")

    def save(data: dict[str, Any]) -> str:
        actions.apply_for(round, **data, actor=request.user)
        messages.success(request, _("Your application is sent. You get the answer by e-mail."))
        return reverse("announcement", args=[round.code])

    lead = _("The programme's coordinators will see your laboratory's details and members.")
    context = {"title": _("Apply for %s") % round.title, "lead": lead, "button": _("Send the application")}
    return form_page(request, ApplicationForm(*bound(request), user=request.user), save, context)


def applications(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    listed = sorted(queries.applications_to(access), key=lambda application: bool(application.decided_at))
    return render(request, "announcements/applications.html", round_context(access, applications=listed))


@require_POST
def answer(request: PageRequest, code: str, application_key: UUID) -> HttpResponse:
    application = queries.get_application(coordinator_access(request.user, code), application_key)
    actions.answer_application(application, **valid_data(ApplicationAnswerForm(request.POST)), actor=request.user)
    messages.success(request, _("%s is told of your answer.") % application.laboratory)
    return redirect("applications", code)


def invite(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    header = "participant," * access.round.closed + "laboratory,email,institution,country,address\n"
    form = InvitationsForm(*bound(request), initial={"table": header})

    def save(data: dict[str, Any]) -> str:
        count = invite_from_table(access.round, form.read_table(), actor=request.user)
        messages.success(request, _("Laboratories added to the round: %d.") % count)
        return reverse("participants", args=[code])

    return round_form_page(request, access, form, save, title=_("Laboratories from a table"), button=_("Add them"))
