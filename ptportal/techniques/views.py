from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import bound, form_page
from ptportal.programmes.queries import get_programme
from ptportal.techniques import actions, queries
from ptportal.techniques.forms import TechniqueListForm, techniques_initial
from ptportal.techniques.models import TechniqueList


def in_programme(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = get_programme(request.user, programme_id)
    lists = queries.technique_lists(request.user, programme_id).prefetch_related("techniques")
    return render(request, "techniques/lists.html", {"programme": programme, "lists": lists})


def edit(request: PageRequest, programme_id: int, list_id: int | None = None) -> HttpResponse:
    programme = get_programme(request.user, programme_id)
    listing = TechniqueList(programme=programme)
    if list_id is not None:
        listing = queries.get_technique_list(request.user, programme_id, list_id)
    initial = techniques_initial(listing.techniques.all() if listing.pk else []) | {"name": listing.name}
    form = TechniqueListForm(*bound(request), initial=initial)

    def save(data: dict[str, Any]) -> str:
        actions.save_technique_list(listing, name=data["name"], techniques=form.techniques(), actor=request.user)
        messages.success(request, _("The list is saved. Rounds that already have a copy keep theirs."))
        return reverse("technique-lists", args=[programme.pk])

    title = listing.name or _("New technique list")
    return form_page(request, form, save, {"title": title, "programme": programme, "layout": "programmes/layout.html"})
