from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ptportal.accounts.actors import PageRequest
from ptportal.laboratories.queries import get_laboratory, require_member
from ptportal.pages.forms import bound
from ptportal.records import actions
from ptportal.records.forms import ShareForm
from ptportal.records.history import History, history_for, shared_history


def _record(request: HttpRequest, history: History, **context: Any) -> HttpResponse:
    measurand, technique = request.GET.get("measurand"), request.GET.get("technique")
    chosen = (
        item.chart()
        for item in history.series(by_technique=technique is not None)
        if (item.measurand, item.technique) == (measurand, technique or "")
    )
    context |= {"history": history, "series": history.series(), "chart": next(chosen, None) or history.chart()}
    return render(request, "records/history.html", context)


def history(request: PageRequest, laboratory_id: int) -> HttpResponse:
    laboratory = get_laboratory(request.user, laboratory_id)
    is_member = laboratory.members.contains(request.user)
    return _record(request, history_for(request.user, laboratory), laboratory=laboratory, is_member=is_member)


@login_not_required
@require_safe
def shared(request: HttpRequest, secret: str) -> HttpResponse:
    share = actions.use_share(secret)
    return _record(request, shared_history(share), laboratory=share.laboratory, share=share)


def shares(request: PageRequest, laboratory_id: int) -> HttpResponse:
    laboratory = get_laboratory(request.user, laboratory_id)
    require_member(request.user, laboratory)
    form, link = ShareForm(*bound(request), laboratory=laboratory), None
    if form.is_valid():
        link = actions.share_record(laboratory, **form.cleaned_data, actor=request.user)
        form = ShareForm(laboratory=laboratory)
    context = {
        "laboratory": laboratory,
        "form": form,
        "link": link,
        "shares": laboratory.shares.prefetch_related("uses"),
    }
    return render(request, "records/shares.html", context)


@require_POST
def revoke(request: PageRequest, laboratory_id: int, share_key: UUID) -> HttpResponse:
    actions.revoke_share(get_laboratory(request.user, laboratory_id), share_key, actor=request.user)
    messages.success(request, _("The link no longer works."))
    return redirect("shares", laboratory_id)
