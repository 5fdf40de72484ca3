import hashlib
import json
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import bound
from ptportal.refusals import Conflict
from ptportal.results.actions import preparing
from ptportal.results.actions.revising import requests_answered_by
from ptportal.results.actions.submitting import acts_on_behalf
from ptportal.results.differences import differences_from
from ptportal.results.entries import entry_of
from ptportal.results.forms import AnswersForm, ConfirmationForm, SendForm
from ptportal.results.models import Preview
from ptportal.results.previews import Examination, examine
from ptportal.results.queries import get_preview, get_submission
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import Access, access_to, asked_of, coordinator_access
from ptportal.rounds.views.lifecycle import participant_access, round_form_page

ROWS_ON_A_PAGE = 300


def upload(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    acts_on_behalf(participation, request.user)
    return _send(request, access, participation)


def import_all(request: PageRequest, code: str) -> HttpResponse:
    return _send(request, coordinator_access(request.user, code), None)


def _send(request: PageRequest, access: Access, participation: Participation | None) -> HttpResponse:
    def save(data: dict[str, Any]) -> str:
        return preparing.start_preview(access.round, participation, **data, actor=request.user).get_absolute_url()

    form = SendForm(*bound(request))
    return round_form_page(request, access, form, save, "results/upload.html", participation=participation)


def preview(request: PageRequest, code: str, key: UUID) -> HttpResponse:
    access = access_to(request.user, code)
    sent = get_preview(access, key)
    found, participation, answering = examine(sent), sent.participation, "answer" in request.POST
    answers = AnswersForm(request.POST if answering else None, questions=found.questions, mapped=found.mapped)
    if answers.is_valid():
        preparing.answer(sent, answers.answers())
        return redirect(sent)
    latest = get_submission(participation) if participation else None
    seen = hashlib.sha256(json.dumps(found.reading and found.reading.columns).encode()).hexdigest()
    form = _confirmation_form(request, access, sent, found)

    def save(data: dict[str, Any]) -> str:
        if found.reading is None or data["seen"] != seen:
            raise Conflict(_("The results are now read differently from what you saw. Check them again."))
        details = {"reason": data.get("reason", "")}
        if participation:
            details |= {"statement": form.statement(), "based_on": data["based_on"]}
        stored = preparing.confirm(sent, found.reading, form.files_sent(), actor=request.user, **details)
        if stored is None:
            messages.success(request, _("The results are imported."))
            return reverse("participants", args=[code])
        messages.success(
            request, _("The results are received as revision %d. This page is the receipt.") % stored.revision
        )
        return reverse("submission", args=[code]) + stored.participation.query

    page = Paginator(found.order(), ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "preview": sent,
        "participation": participation,
        "found": found,
        "seen": seen,
        "answers": answers,
        "page": page,
        "rows": found.rows(page),
        "unplaced_problems": found.unplaced(found.problems),
        "unplaced_warnings": found.unplaced(found.warnings),
        "latest": latest,
        "changes": differences_from(latest, found.reading.columns) if latest and found.reading else None,
        "codes": set(found.reading.columns["participant"]) if found.reading else (),
        "descriptions": found.descriptions(),
        "unlisted": found.unlisted(access.round),
        "unasked": _unasked_changes(access, participation, found),
    }
    return round_form_page(request, access, form, save, "results/preview.html", **context)


def _unasked_changes(access: Access, participation: Participation | None, found: Examination) -> str:
    """Why a closed certification would refuse these results, if it would."""
    if participation and access.round.closed and not access.coordinates and found.reading and not found.problems:
        try:
            requests_answered_by(participation, get_submission(participation), entry_of(found.reading, 0))
        except Conflict as refusal:
            return str(refusal) if participation.open_requests.exists() else participation.why_not_taking_results or ""
    return ""


def _confirmation_form(request: PageRequest, access: Access, sent: Preview, found: Examination) -> ConfirmationForm:
    participation = sent.participation
    latest = get_submission(participation) if participation else None
    omit = [] if found.warnings else ["despite_warnings"]
    if participation is None:
        omit += ["attachments", "comment"]
    elif participation in access.own and not (access.coordinates and participation.why_not_taking_results):
        omit.append("reason")
    samples = list(dict.fromkeys(measurand.sample for measurand in asked_of(participation))) if participation else []
    data = (None, None) if "answer" in request.POST else bound(request)
    return ConfirmationForm(*data, samples=samples, omit=omit, initial=dict(latest.statement) if latest else {})
