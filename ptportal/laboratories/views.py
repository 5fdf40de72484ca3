from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ptportal.accounts.actors import PageRequest
from ptportal.accounts.forms import PersonForm
from ptportal.laboratories import actions, queries
from ptportal.laboratories.forms import LaboratoryForm, NewLaboratoryForm
from ptportal.pages.forms import bound, form_page
from ptportal.programmes.queries import get_programme


def in_programme(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = get_programme(request.user, programme_id)
    laboratories = queries.registered_laboratories(request.user, programme).prefetch_related("members")
    return render(request, "laboratories/list.html", {"programme": programme, "laboratories": laboratories})


def register(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = get_programme(request.user, programme_id)

    def save(data: dict[str, Any]) -> str:
        laboratory = actions.register_laboratory(programme, **data, actor=request.user)
        messages.success(request, _("%(name)s is registered. You can now enrol it in a round.") % {"name": laboratory})
        return reverse("laboratories", args=[programme.pk])

    context = {"title": _("New laboratory"), "programme": programme, "layout": "programmes/layout.html"}
    return form_page(request, NewLaboratoryForm(*bound(request)), save, context | {"button": _("Register it")})


def detail(request: PageRequest, laboratory_id: int) -> HttpResponse:
    laboratory = queries.get_laboratory(request.user, laboratory_id)

    def save(data: dict[str, Any]) -> str:
        user = actions.add_member(laboratory, data["email"], actor=request.user)
        messages.success(request, _("%(email)s is a member.") % {"email": user.email})
        return request.path

    manages = queries.manages(request.user, laboratory)
    context = {"laboratory": laboratory, "people": laboratory.members.all(), "manages": manages}
    return form_page(request, PersonForm(*bound(request)), save, context, "laboratories/detail.html")


def edit(request: PageRequest, laboratory_id: int) -> HttpResponse:
    laboratory = queries.get_laboratory(request.user, laboratory_id)

    def save(data: dict[str, Any]) -> str:
        actions.update_laboratory(laboratory, **data, actor=request.user)
        return laboratory.get_absolute_url()

    return form_page(request, LaboratoryForm(*bound(request), initial=vars(laboratory)), save, {"title": laboratory})


@require_POST
def remove_member(request: PageRequest, laboratory_id: int, user_id: int) -> HttpResponse:
    laboratory = queries.get_laboratory(request.user, laboratory_id)
    actions.remove_member(laboratory, user_id, actor=request.user)
    return redirect("home" if user_id == request.user.pk else laboratory)


def found(request: PageRequest) -> HttpResponse:
    def save(data: dict[str, Any]) -> str:
        laboratory = actions.found_laboratory(**data, actor=request.user)
        messages.success(
            request,
            _("Your laboratory is registered. Add your colleagues here, and apply for a round under Announcements."),
        )
        return laboratory.get_absolute_url()

    lead = _("If a colleague has registered it already, ask them to add you instead.")
    context = {"title": _("Register your laboratory"), "lead": lead, "button": _("Register it")}
    return form_page(request, LaboratoryForm(*bound(request)), save, context)
