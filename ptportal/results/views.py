from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from evaluation import InputError
from evaluation.tables.names import technique_label
from evaluation.tables.results import results_table
from evaluation.tables.writing import rows_csv
from ptportal import storage
from ptportal.accounts.actors import PageRequest
from ptportal.pages.downloads import csv_download, download
from ptportal.pages.forms import bound
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.results import actions
from ptportal.results.entries import CLEAN_COLUMNS, Original, entry_of, read_for
from ptportal.results.forms import UploadForm
from ptportal.results.grid import HEADINGS, Grid
from ptportal.results.models import Result, Submission
from ptportal.results.queries import get_submission
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import Access, access_to, public_measurands, techniques_of
from ptportal.rounds.views.lifecycle import round_context, round_form_page

ROWS_ON_A_PAGE = 500


def participant_access(request: PageRequest, code: str) -> tuple[Access, Participation]:
    access = access_to(request.user, code)
    return access, access.participation(request.GET.get("participant"))


def submission(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    shown = get_submission(participation, request.GET.get("revision"))
    results = shown.results.all() if shown else Result.objects.none()
    context = round_context(
        access,
        participation=participation,
        submission=shown,
        page=Paginator(results, ROWS_ON_A_PAGE).get_page(request.GET.get("page")),
        revisions=participation.submissions.select_related("submitted_by"),
        may_submit=participation in access.own and not actions.why_not_taking_results(access.round),
    )
    return render(request, "results/submission.html", context)


def original(request: PageRequest, code: str) -> HttpResponse:
    shown = get_submission(participant_access(request, code)[1], request.GET.get("revision"))
    if shown is None or not shown.file_digest:
        raise NotFound
    return download(storage.load(shown.file_digest), shown.file_name)


def template(request: PageRequest, code: str) -> HttpResponseBase:
    round = access_to(request.user, code).round
    measurands = public_measurands(round)
    start = 0 if any(item.sample for item in measurands) else 1
    header = ("sample", "measurand", "unit", "value", "uncertainty", "technique")[start:]
    rows = ((item.sample, item.name, item.unit, "", "", "")[start:] for item in measurands)
    # The byte order mark tells Excel that this is UTF-8.
    return csv_download(["\ufeff", *rows_csv(header, rows)], f"{round.code}-results.csv")


def _received(request: PageRequest, stored: Submission) -> str:
    received = _("Your results are received as revision %(revision)d. Check them below.")
    messages.success(request, received % {"revision": stored.revision})
    return reverse("submission", args=[stored.participation.round.code]) + stored.participation.query


def upload(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    actions.require_may_submit(participation, access.round, request.user)

    def save(data: dict[str, Any]) -> str:
        sent = Original(data["file"].name, data["file"].read())
        entry = entry_of(read_for(participation, results_table(sent.data, sent.name)), access.round.layout_version)
        stored = actions.submit(participation, entry, way=Submission.Way.UPLOAD, original=sent, actor=request.user)
        return _received(request, stored)

    form = UploadForm(*bound(request))
    return round_form_page(request, access, form, save, "results/upload.html", participation=participation)


def enter(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    techniques, refusal, status = techniques_of(access.round), "", 200
    based_on = participation.revision
    if request.method != "POST":
        actions.require_may_submit(participation, access.round, request.user)
        latest = get_submission(participation)
        results = latest.results.values(*CLEAN_COLUMNS) if latest else []
        grid = Grid.of(public_measurands(access.round), techniques, results)
    else:
        grid, based_on = Grid.posted(request.POST), _number(request.POST.get("based_on"))
        grid.fill("technique", request.POST.get("default_technique", ""))
        if "add_below" in request.POST and grid.rows:
            grid.add_row_below(min(_number(request.POST["add_below"]), len(grid.rows) - 1))
        elif "show_every_column" in request.POST:
            grid.every_column = True
        else:
            try:
                entry = entry_of(read_for(participation, grid.table()), access.round.layout_version)
                stored = actions.submit(participation, entry, way="form", based_on=based_on, actor=request.user)
                return redirect(_received(request, stored))
            except InputError as error:
                grid.mark((found.row - 1, found.column, found.message) for found in error.problems if found.row)
                refusal, status = _("Nothing was submitted. Correct the marked cells, and submit again."), 400
            except (Conflict, Invalid) as error:
                # The typed values stay on the page. Having been told, the sender may replace the colleague's revision.
                refusal, status, based_on = str(error), error.status, participation.revision
    context = round_context(
        access,
        participation=participation,
        grid=grid,
        columns=[(name, HEADINGS[name]) for name in grid.columns],
        techniques=[(technique_label(technique), technique.name) for technique in techniques],
        default_technique=request.POST.get("default_technique", ""),
        based_on=based_on,
        refusal=refusal,
    )
    return render(request, "results/enter.html", context, status=status)


def _number(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 9 else 0
