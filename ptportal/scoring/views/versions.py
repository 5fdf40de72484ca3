from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from evaluation.charts.measurand import measurand_charts
from evaluation.columns import COLUMNS, LEVELS
from evaluation.documents.certification import STATEMENTS
from evaluation.evidence import BUDGET_VIEW, ITEM_VIEWS, PRECISION_VIEW, item_charts, listings, precision_charts
from evaluation.presentation import (
    scores_in_use,
    shown_estimate,
    shown_result,
    shown_summary,
    shown_test,
)
from evaluation.rounds import RESULT_KEY
from evaluation.scores import SIGNALS
from evaluation.tables.definitions import DECISIONS
from evaluation.tables.sources import records_table
from ptportal.accounts.actors import Actor, PageRequest
from ptportal.pages.downloads import table_download
from ptportal.pages.forms import ConfirmForm, bound
from ptportal.rounds.models import RevisionRequest, Round
from ptportal.rounds.queries import Access, access_to, coordinator_access
from ptportal.rounds.views.lifecycle import round_context, round_form_page
from ptportal.scoring import actions, queries
from ptportal.scoring.forms import DecisionForm, PublishForm
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of, scores_for, subject_numbered
from ptportal.scoring.review import concerns, item_warnings

ROWS_ON_A_PAGE = 500


def shown_measurands(version: Evaluation) -> list[dict[str, Any]]:
    return [subject.shown for subject in outcome_of(version).subjects.values()]


def requested_version(request: PageRequest, code: str) -> tuple[Access, Evaluation]:
    access = access_to(request.user, code)
    return access, queries.get_evaluation(access, request.GET.get("version"), newest=access.coordinates)


def close(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        actions.close_round(access.round, actor=request.user)
        return reverse("evaluation", args=[code])

    taking_part = [item for item in access.participations() if not item.withdrawn_at]
    context: dict[str, Any] = {
        "title": _("Close the round?"),
        "missing": [item for item in taking_part if not item.revision],
        "extended": [item for item in taking_part if item.extended_to and not item.past_deadline],
        "button": _("Close and evaluate"),
    }
    return round_form_page(request, access, ConfirmForm(*bound(request)), save, "scoring/close.html", **context)


@require_POST
def evaluate(request: PageRequest, code: str) -> HttpResponse:
    actions.request_evaluation(access_to(request.user, code).round, actor=request.user)
    return redirect("evaluation", code)


def progress(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    job = queries.evaluation_job(access)
    if job and job.pending:
        return render(request, "scoring/progress.html", round_context(access, job=job))
    return HttpResponseClientRefresh()


def evaluation(request: PageRequest, code: str) -> HttpResponse:
    access = access_to(request.user, code)
    # The job first: read after the versions, it could have finished between the two.
    job = queries.evaluation_job(access)
    access = access_to(request.user, code) if job else access
    versions = list(queries.visible_evaluations(access))
    context = round_context(access, job=job, versions=versions)
    if versions or not access.coordinates:
        version = queries.get_evaluation(access, request.GET.get("version"), newest=access.coordinates)
        outcome, measurands = outcome_of(version), shown_measurands(version)
        context |= {
            "version": version,
            "measurands": measurands,
            "tables": [name for name in COLUMNS if name == "scores" or outcome.tables[name]],
        }
        context["certifies"] = outcome.certifies
        context["without_signal"] = version.counts["results"] - sum(version.counts[name] for name in SIGNALS)
        if access.coordinates:
            context["asked"] = RevisionRequest.objects.filter(
                participation__round=access.round, answered_at=None
            ).select_related("participation")
        context |= {"concerns": len(concerns(version)), "changes": queries.changes_in(version)}
        if access.coordinates and version == versions[0]:
            context |= {"newest": True, "stale": queries.is_stale(version, access.round)}
    return render(request, "scoring/evaluation.html", context)


def publish(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    access.require_coordinator()

    def save(data: dict[str, Any]) -> str:
        actions.publish(access.round, **data, actor=request.user)
        messages.success(
            request,
            _("The round is published. Each laboratory now has its dashboard, and the documents are being made."),
        )
        return reverse("evaluation", args=[code])

    if request.method == "GET":
        queries.reviewed_evaluation(access.round, version.version)
    amendment = bool(access.round.published_version)
    last = (
        Evaluation.objects.filter(published_by=request.user)
        .order_by("published_at")
        .values_list("issue", flat=True)
        .last()
    )
    name = (last or {}).get("authorised_by")
    initial = {"version": version.version, "authorised_by": "" if name == str(request.user) else name}
    form = PublishForm(*bound(request), amendment=amendment, initial=initial)
    lead = _(
        "Every participant will see the assigned values, and all results by code. This cannot be undone: "
        "a later correction is published as an amendment."
    )
    title = _("Publish version %d?") % version.version
    context: dict[str, Any] = {
        "title": title,
        "lead": lead,
        "button": _("Publish"),
        "changes": queries.changes_in(version),
    }
    context["warnings"] = item_warnings(outcome_of(version))
    context["assigns_nothing"] = all(row["assigned"] is None for row in outcome_of(version).tables["measurands"])
    if access.round.certifies:
        context["unstated"] = [title for name, title in STATEMENTS.items() if not access.round.report_texts.get(name)]
    return round_form_page(request, access, form, save, "scoring/publish.html", **context)


def decide_on(round: Round, result: dict[str, Any], decision: dict[str, Any], actor: Actor) -> None:
    record = {name: result[name] for name in RESULT_KEY} | decision
    actions.decide(round, records_table([record], "", DECISIONS), actor=actor)


def measurand(request: PageRequest, code: str, number: int) -> HttpResponse:
    access, version = requested_version(request, code)
    measurands = shown_measurands(version)
    outcome, subject = outcome_of(version), subject_numbered(version, number)
    shown, scores = subject.shown, scores_for(version, subject)
    key, own = {"sample": shown["sample"], "measurand": shown["measurand"]}, {item.code for item in access.own}
    ordered = sorted(scores, key=lambda row: (row["value"] is None, row["value"] or 0))
    page = Paginator(ordered, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    sets = {(row["participant"], row["technique"]): row for row in outcome.rows_on(subject, "data-sets")}
    results = [sets.get((row["participant"], row["technique"]), {}) | shown_result(row) for row in page]
    groups = [row | shown_estimate(row) for row in outcome.tables["groups"] if key.items() <= row.items()]
    context = {
        "version": version,
        "measurand": shown,
        "neighbours": [measurands[at] if 0 <= at < len(measurands) else None for at in (number - 2, number)],
        "groups": groups,
        "tests": [shown_test(row) for row in outcome.tables["tests"] if key.items() <= row.items()],
        "page": page,
        "results": results,
        "scores": scores_in_use(results),
        "own": own,
        "charts": measurand_charts(subject, scores, own),
        "certifies": outcome.certifies,
        "listings": listings(outcome, [BUDGET_VIEW, PRECISION_VIEW, *ITEM_VIEWS], subject),
        "evidence": [*precision_charts(outcome, subject, scores, own), *item_charts(outcome, subject)],
    }
    if not access.coordinates:
        return render(request, "scoring/measurand.html", round_context(access, **context))

    def save(data: dict[str, Any]) -> str:
        decide_on(access.round, results[data.pop("result")], data, request.user)
        messages.success(request, _("The decision is saved. Evaluate again to apply it."))
        return request.get_full_path()

    form = DecisionForm(*bound(request), results=results)
    context["decisions"] = access.round.decisions.filter(**key)
    return round_form_page(request, access, form, save, "scoring/measurand.html", **context)


@require_POST
def withdraw_decision(request: PageRequest, code: str, decision_id: int) -> HttpResponse:
    actions.withdraw_decision(access_to(request.user, code).round, decision_id, actor=request.user)
    messages.success(request, _("The decision is withdrawn."))
    return redirect("evaluation", code)


def participants(request: PageRequest, code: str) -> HttpResponse:
    access, version = requested_version(request, code)
    known = {participation.code: participation for participation in access.participations()}
    summaries = map(shown_summary, outcome_of(version).tables["participants"])
    rows = [row | {"known": known.get(row["participant"])} for row in summaries]
    levels = LEVELS if any(row["levels"] for row in rows) else ()
    context = round_context(access, version=version, rows=rows, levels=levels)
    return render(request, "scoring/participants.html", context)


def table(request: PageRequest, code: str, name: str, ending: str) -> HttpResponseBase:
    cells = queries.table_cells(requested_version(request, code)[1], name)
    return table_download(name, ending, COLUMNS[name], cells)
