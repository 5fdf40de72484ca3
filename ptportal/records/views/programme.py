import json
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from evaluation.charts.history import shares_chart
from ptportal.accounts.actors import PageRequest
from ptportal.pages.downloads import table_download
from ptportal.programmes.queries import get_programme
from ptportal.records import queries
from ptportal.records.forms import EventSearchForm, ResultSearchForm

ROUNDS_COMPARED = 8
ROWS_ON_A_PAGE = 100


def trends(request: PageRequest, programme_id: int) -> HttpResponse:
    programme = get_programme(request.user, programme_id)
    versions = queries.published_versions(programme)
    rounds, latest = queries.round_trends(versions), versions[-ROUNDS_COMPARED:]
    shares = [(row["round"], row["share"]) for row in rounds if row["share"] is not None]
    context = {
        "programme": programme,
        "rounds": rounds,
        "latest": latest,
        "measurands": queries.measurand_trends(latest),
    }
    return render(
        request, "records/trends.html", context | {"chart": shares_chart(shares) if len(shares) > 1 else None}
    )


def _cells(row: Iterable[Any]) -> list[Any]:
    plain = (cell.isoformat() if isinstance(cell, datetime) else cell for cell in row)
    return [json.dumps(cell, ensure_ascii=False) if isinstance(cell, dict | bool) else cell for cell in plain]


def search(request: PageRequest, programme_id: int) -> HttpResponseBase:
    programme, form = get_programme(request.user, programme_id), ResultSearchForm(request.GET)
    context: dict[str, Any] = {"programme": programme, "form": form}
    if request.GET and form.is_valid():
        found = queries.search_results(programme, **form.cleaned_data)
        if ending := request.GET.get("format"):
            return table_download("results", ending, list(queries.RESULT_COLUMNS), map(_cells, found.iterator(5000)))
        context["page"] = page = Paginator(found, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
        context["rows"] = [dict(zip(queries.RESULT_COLUMNS, row, strict=True)) for row in page]
    return render(request, "records/search.html", context)


def audit(request: PageRequest, programme_id: int) -> HttpResponseBase:
    programme, form = get_programme(request.user, programme_id), EventSearchForm(request.GET)
    context: dict[str, Any] = {"programme": programme, "form": form}
    if form.is_valid():
        events = queries.search_events(programme, **form.cleaned_data)
        if ending := request.GET.get("format"):
            rows = events.values_list(*queries.EVENT_COLUMNS).iterator(2000)
            return table_download("audit-trail", ending, queries.EVENT_COLUMNS, map(_cells, rows))
        context["page"] = Paginator(events, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "records/audit.html", context)
