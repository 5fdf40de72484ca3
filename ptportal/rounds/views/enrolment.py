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
from ptportal.rounds.forms import EnrolForm
from ptportal.rounds.queries import coordinator_access
from ptportal.rounds.views.lifecycle import round_context, round_form_page


def participants(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    listed = access.participations()
    context = round_context(access, participations=listed, submitted=sum(bool(item.revision) for item in listed))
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
