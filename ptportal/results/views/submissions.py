from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from ptportal import storage
from ptportal.accounts.actors import PageRequest
from ptportal.pages.downloads import download
from ptportal.pages.forms import bound
from ptportal.refusals import NotFound
from ptportal.results.actions import attachments
from ptportal.results.forms import AttachForm
from ptportal.results.models import Result
from ptportal.results.queries import get_attachment, get_submission
from ptportal.results.statements import BASES
from ptportal.rounds.views.lifecycle import participant_access, round_form_page

ROWS_ON_A_PAGE = 500


def submission(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    shown, form = get_submission(participation, request.GET.get("revision")), AttachForm(*bound(request))

    def save(data: dict[str, Any]) -> str:
        attachments.attach(participation, form.files_sent(), actor=request.user)
        return request.get_full_path()

    results = shown.results.all() if shown else Result.objects.none()
    context = {
        "participation": participation,
        "submission": shown,
        "bases": BASES,
        "page": Paginator(results, ROWS_ON_A_PAGE).get_page(request.GET.get("page")),
        "revisions": participation.submissions.select_related("submitted_by"),
        "may_withdraw": not participation.withdrawn_at and (access.coordinates or participation.may_withdraw_or_return),
        "may_submit": access.round.status != "draft"
        and (access.coordinates or not participation.why_not_taking_results),
    }
    return round_form_page(request, access, form, save, "results/submission.html", **context)


def original(request: PageRequest, code: str) -> HttpResponse:
    shown = get_submission(participant_access(request, code)[1], request.GET.get("revision"))
    if shown is None or not shown.file_digest:
        raise NotFound
    return download(storage.load(shown.file_digest), shown.file_name)


def attachment(request: PageRequest, code: str, attachment_key: UUID) -> HttpResponse:
    found = get_attachment(participant_access(request, code)[1], attachment_key)
    return download(storage.load(found.digest), found.name)


@require_POST
def remove_attachment(request: PageRequest, code: str, attachment_key: UUID) -> HttpResponse:
    participation = participant_access(request, code)[1]
    attachments.remove_attachment(participation, attachment_key, actor=request.user)
    return redirect(reverse("submission", args=[code]) + participation.query)
