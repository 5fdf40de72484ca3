import json
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from evaluation import InputError
from evaluation.tables.grid import Answers
from evaluation.tables.names import technique_label
from evaluation.tables.results import RESULTS
from evaluation.tables.sources import records_table
from evaluation.tables.workbooks.writing import MEDIA_TYPE, Sheet, workbook_bytes
from evaluation.tables.writing import rows_csv
from evaluation.units import kindred_units
from ptportal.accounts.actors import PageRequest
from ptportal.accounts.models import User
from ptportal.pages.downloads import csv_download, download
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.results.actions.preparing import save_draft, start_preview
from ptportal.results.actions.submitting import acts_on_behalf
from ptportal.results.entries import CLEAN_COLUMNS, read_for
from ptportal.results.grid import KEYS, MOST_REPLICATES, Grid
from ptportal.results.models import Draft, Preview
from ptportal.results.queries import get_submission
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import asked_of, techniques_of
from ptportal.rounds.views.lifecycle import participant_access, round_context


def _submitted_grid(participation: Participation) -> Grid:
    latest = get_submission(participation)
    grid = Grid.of(techniques_of(participation.round), latest.results.values(*CLEAN_COLUMNS) if latest else [])
    return grid.completed(asked_of(participation), participation.round.replicates)


def enter(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    # A draft is the laboratory's own: a coordinator neither sees nor keeps one.
    keeps_draft = participation in access.own
    draft = Draft.objects.filter(participation=participation).first() if keeps_draft else None
    state: dict[str, Any] = {"version": draft.version if draft else 0, "based_on": participation.revision}
    if request.method != "POST":
        acts_on_behalf(participation, request.user)
        if draft and draft.grid:
            grid = Grid.saved(draft.grid).completed(asked_of(participation), access.round.replicates)
            state |= {"based_on": draft.based_on, "draft": draft}
        else:
            grid = _submitted_grid(participation)
    else:
        grid, current = _edited(request.POST), state["version"]
        state = {name: _number(request.POST.get(name)) for name in state}
        try:
            if keeps_draft:
                content = None if "discard" in request.POST else grid.to_save()
                state["version"] = current = save_draft(participation, content, **state, actor=request.user).version
            if response := _next_step(request, participation, grid, state):
                return response
        except (Conflict, Invalid) as refusal:
            if "autosave" in request.POST:
                return JsonResponse({"message": str(refusal)}, status=refusal.status)
            # What was typed stays on the page. Having been told, the sender may replace the colleague's draft.
            state |= {"refusal": refusal, "overtaken": current != state["version"], "version": current}
    context = round_context(
        access,
        participation=participation,
        grid=grid,
        columns=grid.columns(access.round.certifies),
        keeps_draft=keeps_draft,
        techniques=[(technique_label(technique), technique.name) for technique in techniques_of(access.round)],
        **state,
    )
    return render(request, "results/enter.html", context, status=getattr(state.get("refusal"), "status", 200))


def _edited(data: QueryDict) -> Grid:
    grid = Grid.posted(data)
    for column in ("technique", "preparation", "calibration") if "apply" in data or "check" in data else ():
        grid.fill(column, data.get(f"all_{column}", ""), map(_number, data.getlist("ticked")))
    if "add_below" in data:
        grid.add_row_below(_number(data.get("add_below")))
    grid.replicates = min(grid.replicates + ("add_replicate" in data), MOST_REPLICATES)
    grid.every_column |= "show_every_column" in data
    return grid


def _next_step(
    request: PageRequest, participation: Participation, grid: Grid, state: dict[str, Any]
) -> HttpResponse | None:
    if "autosave" in request.POST:
        return JsonResponse({"message": _("The draft is saved."), "version": state["version"]})
    if "save" in request.POST:
        messages.success(request, _("The draft is saved. It does not count until you check and submit it."))
    if "save" in request.POST or "discard" in request.POST:
        return redirect(request.get_full_path())
    return redirect(_preview(participation, grid, state, request.user)) if "check" in request.POST else None


def _preview(participation: Participation, grid: Grid, state: dict[str, Any], user: User) -> Preview:
    """Mark every problem at its cell, or go on if there is none."""
    placed = grid.records()
    # A cell may name its own unit. The row's matters only if the round's has changed since the page was shown.
    current = {(item.key, item.unit) for item in asked_of(participation)}
    records = [
        record | {"unit": ""} if (row.key, record["unit"]) in current else record for row, _column, record in placed
    ]
    answers: dict[str, Any] = {"decimal_mark": grid.decimal_mark or None, "exact_names": True}
    try:
        read_for(participation, records_table(records, "", RESULTS, Answers(**answers))).table.require_sound()
    except InputError as error:
        shown = grid.columns(participation.round.certifies)
        for found in filter(lambda found: found.row, error.problems):
            row, value_column, _record = placed[(found.row or 1) - 1]
            marked = row.problems.setdefault(found.column if found.column in shown else value_column, [])
            marked += [found.message] * (found.message not in marked)
        raise Invalid(_("Nothing was submitted. Correct the marked cells, and check again.")) from None
    if not records:
        raise Invalid(_("There is no value to submit yet."))
    fields = {"content": json.dumps(records).encode(), "based_on": state["based_on"], "draft_version": state["version"]}
    return start_preview(participation.round, participation, way="form", answers=answers, **fields, actor=user)


def _number(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 9 else 0


def template(request: PageRequest, code: str, ending: str) -> HttpResponseBase:
    """The grid as a file, with whatever has been submitted."""
    participation = participant_access(request, code)[1]
    round, grid = participation.round, _submitted_grid(participation)
    keys = KEYS if any(row.cells["sample"] for row in grid.rows) else KEYS[1:]
    columns = list(dict.fromkeys([*keys, *grid.columns(round.certifies), "remark"]))
    header = [
        name if "value" not in name else name.replace("_", " ") if grid.replicates > 1 else "value" for name in columns
    ]
    rows = [[row.cells.get(name, "") for name in columns] for row in grid.rows]
    name = f"{round.code}-results.{ending}"
    if ending == "csv":
        # The byte order mark tells Excel that this is UTF-8.
        return csv_download(["\ufeff", *rows_csv(header, rows)], name)
    if ending != "xlsx":
        raise NotFound
    choices = {key: list(dict.fromkeys(row.cells[key] for row in grid.rows if row.cells[key])) for key in KEYS}
    choices["unit"] = list(dict.fromkeys(other for unit in choices["unit"] for other in kindred_units(unit)))
    choices |= {
        "technique": list(map(technique_label, techniques_of(round))),
        "preparation": round.preparations,
        "calibration": round.calibrations,
    }
    return download(workbook_bytes([Sheet("Results", header, rows, choices, 20)]), name, MEDIA_TYPE)
