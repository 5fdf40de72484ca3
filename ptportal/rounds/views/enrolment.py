from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from ptportal.accounts.actors import PageRequest
from ptportal.laboratories.queries import registered_laboratories
from ptportal.pages.forms import bound
from ptportal.rounds.actions import enrolment
from ptportal.rounds.forms import ConsentForm, DeadlineForm, EnrolForm, WithdrawalForm
from ptportal.rounds.queries import coordinator_access
from ptportal.rounds.views.lifecycle import participant_access, round_context, round_form_page


def participants(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    listed = access.participations()
    context = round_context(access, participations=listed, standings=dict(Counter(item.standing for item in listed)))
    return render(request, "rounds/participants.html", context)


def enrol(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    laboratories = registered_laboratories(request.user, access.round.programme)
    enrolled = {participation.laboratory_id for participation in access.participations()}
    form = EnrolForm(*bound(request), laboratories=laboratories, enrolled=enrolled)

    def save(data: dict[str, Any]) -> str:
        count = len(enrolment.enrol(access.round, list(data["laboratories"]), actor=request.user))
        done = ngettext(
            "%d laboratory is enrolled, with a random code.",
            "%d laboratories are enrolled, each with a random code.",
            count,
        )
        messages.success(request, done % count)
        return reverse("participants", args=[code])

    context = {"title": _("Enrol laboratories"), "button": _("Enrol them"), "any": laboratories.exists()}
    return round_form_page(request, access, form, save, "rounds/enrol.html", **context)


@require_POST
def remove(request: PageRequest, code: str) -> HttpResponse:
    participation = coordinator_access(request.user, code).participation(request.POST.get("participant"))
    enrolment.remove_participation(participation, actor=request.user)
    return redirect("participants", code)


def extend(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    access.require_coordinator()

    def save(data: dict[str, Any]) -> str:
        enrolment.extend_deadline(participation, **data, actor=request.user)
        return reverse("submission", args=[code]) + participation.query

    form = DeadlineForm(*bound(request), zone=access.round.time_zone, required=False)
    title = _("More time for participant %s") % participation.code
    return round_form_page(
        request, access, form, save, title=title, lead=_("Leave it empty to take an extension back.")
    )


def withdraw(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)

    def save(data: dict[str, Any]) -> str:
        enrolment.set_withdrawn(participation, True, **data, actor=request.user)
        return reverse("submission", args=[code]) + participation.query

    if participation.may_withdraw_or_return:
        way_back = _("It can return until its deadline.")
    else:
        way_back = _("Only a coordinator can take it back in.")
    context = {
        "title": _("Withdraw participant %s?") % participation.code,
        "lead": _("Its results are kept, but not evaluated. It is told by e-mail.") + f" {way_back}",
        "button": _("Withdraw"),
    }
    return round_form_page(request, access, WithdrawalForm(*bound(request)), save, **context)


@require_POST
def take_part_again(request: PageRequest, code: str) -> HttpResponse:
    participation = participant_access(request, code)[1]
    enrolment.set_withdrawn(participation, False, actor=request.user)
    return redirect(reverse("submission", args=[code]) + participation.query)


def consent(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    enrolment.require_own(participation, request.user)

    def save(data: dict[str, Any]) -> str:
        enrolment.consent_to_naming(participation, **data, actor=request.user)
        messages.success(request, _("Your choice is saved."))
        return access.round.get_absolute_url()

    form = ConsentForm(*bound(request), initial=vars(participation))
    return round_form_page(request, access, form, save, title=_("Your name in the report"))
