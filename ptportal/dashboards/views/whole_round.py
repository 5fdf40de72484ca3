"""Each page draws one kind of chart, and of a large round only a part."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from evaluation.charts.overview import reference_charts, sigma_charts, usage_charts
from evaluation.charts.participants import PARTICIPANTS_IN_A_CHART, box_charts, signal_maps
from evaluation.charts.youden import in_several_samples, youden_charts
from evaluation.hints.wording import hints_of
from ptportal.accounts.actors import PageRequest
from ptportal.refusals import NotFound
from ptportal.rounds.views.lifecycle import round_context
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of, score_rows, scores_for, with_scores
from ptportal.scoring.views.versions import requested_version

KINDS = {
    "signals": _("Map of signals"),
    "boxes": _("Box plots"),
    "references": _("Consensus against reference"),
    "sigma": _("σ"),
    "techniques": _("Techniques"),
    "samples": _("Sample against sample"),
}
SAMPLES_ON_A_PAGE = 12


def _participants_page(request: PageRequest, version: Evaluation, own: set[str]) -> tuple[Any, dict[str, Any]]:
    """Unless one is asked for, the page with the viewer's own code."""
    outcome = outcome_of(version)
    codes = [row["participant"] for row in outcome.tables["participants"]]
    first = next((at for at, code in enumerate(codes) if code in own), 0) // PARTICIPANTS_IN_A_CHART + 1
    page = Paginator(codes, PARTICIPANTS_IN_A_CHART).get_page(request.GET.get("page", first))
    return page, with_scores(outcome, score_rows(version, participant__in=list(page))).by_participant()


def charts(request: PageRequest, code: str, kind: str) -> HttpResponse:
    access, version = requested_version(request, code)
    outcome, own, page = outcome_of(version), {participation.code for participation in access.own}, None
    subjects = list(outcome.subjects.values())
    drawn: Sequence[object]
    if kind in ("signals", "boxes"):
        page, scores = _participants_page(request, version, own)
        drawn = box_charts(scores, own) if kind == "boxes" else signal_maps(scores, subjects, own)
    elif kind == "samples":
        groups = in_several_samples(subjects)
        each_page = max(1, SAMPLES_ON_A_PAGE // max(map(len, groups), default=1))
        page = Paginator(groups, each_page).get_page(request.GET.get("page"))
        drawn = [
            chart
            for samples in page
            for chart in youden_charts(samples, [scores_for(version, sample) for sample in samples], own)
        ]
    elif kind == "sigma":
        drawn = sigma_charts(subjects)
    elif kind in KINDS:
        drawn = reference_charts(outcome) if kind == "references" else usage_charts(outcome)
    else:
        raise NotFound
    context = round_context(access, version=version, kinds=KINDS, kind=kind, title=KINDS[kind], page=page)
    return render(request, "dashboards/charts.html", context | {"charts": list(filter(None, drawn))})


def hints(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    known = {participation.code: participation for participation in access.require_coordinator().participations()}
    page, scores = _participants_page(request, version, set())
    rows = [(known.get(code), code, found) for code, listed in scores.items() if (found := hints_of(listed))]
    return render(request, "dashboards/hints.html", round_context(access, version=version, rows=rows, page=page))
