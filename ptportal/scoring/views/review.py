from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from evaluation.charts.measurand import measurand_charts
from evaluation.presentation import shown_result, shown_test
from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import bound
from ptportal.rounds.actions.definition import choose_assigned
from ptportal.rounds.views.lifecycle import round_context, round_form_page
from ptportal.scoring import actions, queries
from ptportal.scoring.forms import AssignmentForm, DecisionForm, ReleaseForm
from ptportal.scoring.outcomes import outcome_of, scores_for, subject_numbered
from ptportal.scoring.review import close_pairs_in, concerns
from ptportal.scoring.views.versions import decide_on, requested_version


def review(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    round, listed = access.require_coordinator().round, concerns(version)
    decided = set(round.decisions.values_list("sample", "measurand"))
    decided |= set(round.measurands.exclude(assigned_reason="").values_list("sample__name", "name"))
    context: dict[str, Any] = {"version": version, "stale": queries.is_stale(version, round)}
    context["steps"] = [(subject.shown, subject.definition.key in decided) for subject, _why in listed]
    asked = request.GET.get("measurand", "")
    if not asked.isdecimal() and not listed:
        return render(request, "scoring/review.html", round_context(access, **context))
    subject = subject_numbered(version, int(asked[:9])) if asked.isdecimal() else listed[0][0]
    scores, key = scores_for(version, subject), subject.definition.key
    results = [shown_result(row) for row in sorted(scores, key=lambda row: row["value"] or 0)]
    assigning = "source" in request.POST
    assignment = AssignmentForm(request.POST if assigning else None, auto_id="assign_%s")
    exclusion = DecisionForm(None if assigning else bound(request)[0], results=results)

    def save(data: dict[str, Any]) -> str:
        if assigning:
            choose_assigned(round, key, **data, actor=request.user)
        else:
            decide_on(round, results[data.pop("result")], data, request.user)
        messages.success(request, _("The decision is saved. Evaluate again when you have been through them all."))
        return request.get_full_path()

    context |= {
        "measurand": subject.shown,
        "why": next((why for other, why in listed if other is subject), ""),
        "following": next((other.shown for other, _why in listed if other.number > subject.number), None),
        "charts": measurand_charts(subject, scores),
        "tests": [shown_test(row) for row in outcome_of(version).rows_on(subject, "tests") if row["flagged"]],
        "decisions": round.decisions.filter(sample=key[0], measurand=key[1]),
        "chosen": round.measurands.filter(sample__name=key[0], name=key[1]).exclude(assigned_reason="").first(),
        "assignment": assignment,
        "exclusion": exclusion,
    }
    return round_form_page(
        request, access, assignment if assigning else exclusion, save, "scoring/review.html", **context
    )


def agreement(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    known = {
        participation.code: participation.laboratory for participation in access.require_coordinator().participations()
    }
    pairs = [(pair, known.get(pair.first), known.get(pair.second)) for pair in close_pairs_in(version)]
    return render(request, "scoring/agreement.html", round_context(access, version=version, pairs=pairs))


def release(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    access.require_coordinator()

    def save(data: dict[str, Any]) -> str:
        actions.release_preliminary(access.round, **data, actor=request.user)
        messages.success(request, _("Each participant now sees its preliminary scores."))
        return reverse("evaluation", args=[code])

    if request.method == "GET":
        queries.reviewed_evaluation(access.round, version.version)
    form = ReleaseForm(*bound(request), initial={"version": version.version})
    lead = _(
        "Each participant sees its own scores and their assigned values, marked as preliminary. The round can "
        "then never take results again."
    )
    return round_form_page(
        request, access, form, save, title=_("Release preliminary scores?"), lead=lead, button=_("Release them")
    )
