from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from ptportal import storage
from ptportal.accounts.actors import PageRequest
from ptportal.appeals import actions, queries
from ptportal.appeals.forms import AppealAnswerForm, AppealForm
from ptportal.pages.downloads import download
from ptportal.pages.forms import bound
from ptportal.refusals import NotFound
from ptportal.rounds.actions.enrolment import require_own
from ptportal.rounds.queries import access_to
from ptportal.rounds.views.lifecycle import participant_access, round_context, round_form_page


def appeals(request: PageRequest, code: str) -> HttpResponse:
    access = access_to(request.user, code)
    return render(request, "appeals/list.html", round_context(access, appeals=queries.visible_appeals(access)))


def lodge(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    require_own(participation, request.user)

    def save(data: dict[str, Any]) -> str:
        appeal = actions.lodge_appeal(participation, **data, actor=request.user)
        messages.success(request, _("It is sent. You get an e-mail when the coordinator has answered."))
        return appeal.get_absolute_url()

    form = AppealForm(*bound(request), initial={"about": request.GET.get("about")})
    lead = _("Ask for a correction if a result is recorded wrongly. Appeal if you disagree with how it was judged.")
    return round_form_page(
        request, access, form, save, title=_("Ask for a correction, or appeal"), lead=lead, button=_("Send it")
    )


def appeal(request: PageRequest, code: str, appeal_key: UUID) -> HttpResponse:
    access = access_to(request.user, code)
    found = queries.get_appeal(access, appeal_key)

    def save(data: dict[str, Any]) -> str:
        actions.answer_appeal(found, **data, actor=request.user)
        messages.success(request, _("The laboratory is told of your answer."))
        return request.path

    return round_form_page(
        request, access, AppealAnswerForm(*bound(request)), save, "appeals/appeal.html", appeal=found
    )


def evidence(request: PageRequest, code: str, appeal_key: UUID) -> HttpResponse:
    found = queries.get_appeal(access_to(request.user, code), appeal_key)
    if not found.evidence_digest:
        raise NotFound
    return download(storage.load(found.evidence_digest), found.evidence_name)
