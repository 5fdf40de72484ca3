from typing import Any

from allauth.account.forms import LoginForm
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ptportal.accounts.actors import PageRequest
from ptportal.accounts.forms import PersonForm
from ptportal.pages.forms import bound, form_page
from ptportal.programmes import actions, queries
from ptportal.programmes.forms import ProgrammeForm, SetUpForm
from ptportal.refusals import NotFound


def create(request: PageRequest) -> HttpResponse:
    if not queries.coordinated_programmes(request.user).exists():
        raise NotFound

    def save(data: dict[str, Any]) -> str:
        return actions.create_programme(**data, actor=request.user).get_absolute_url()

    context = {"title": _("New programme"), "button": _("Create the programme")}
    return form_page(request, ProgrammeForm(*bound(request)), save, context)


def edit(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = queries.get_programme(request.user, programme_id)

    def save(data: dict[str, Any]) -> str:
        actions.update_programme(programme, **data, actor=request.user)
        return programme.get_absolute_url()

    context = {"title": _("Details"), "programme": programme, "layout": "programmes/layout.html"}
    return form_page(request, ProgrammeForm(*bound(request), initial=vars(programme)), save, context)


def coordinators(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = queries.get_programme(request.user, programme_id)

    def save(data: dict[str, Any]) -> str:
        user = actions.add_coordinator(programme, data["email"], actor=request.user)
        messages.success(request, _("%(email)s is a coordinator.") % {"email": user.email})
        return request.path

    context = {"programme": programme, "people": programme.coordinators.all()}
    return form_page(request, PersonForm(*bound(request)), save, context, "programmes/coordinators.html")


@require_POST
def remove_coordinator(request: PageRequest, programme_id: int, user_id: int) -> HttpResponse:
    actions.remove_coordinator(queries.get_programme(request.user, programme_id), user_id, actor=request.user)
    return redirect("home") if user_id == request.user.pk else redirect("coordinators", programme_id)


@login_not_required
def set_up(request: HttpRequest, secret: str) -> HttpResponse:
    queries.require_set_up_key(secret)

    def save(data: dict[str, Any]) -> str:
        actions.set_up(secret, **data)
        sign_in = LoginForm({"login": data["email"], "password": data["password"]}, request=request)
        return str(sign_in.login(request).url) if sign_in.is_valid() else "account_login"

    context = {
        "title": _("Set up this portal"),
        "lead": _("You become its first coordinator."),
        "button": _("Set it up"),
    }
    return form_page(request, SetUpForm(*bound(request)), save, context)
