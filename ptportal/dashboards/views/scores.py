from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from evaluation.charts.measurand import measurand_charts
from evaluation.charts.participant import QUADRANTS, quadrant_chart, scores_chart
from evaluation.explanation import reasons, workings
from evaluation.hints.wording import hints_of
from evaluation.presentation import score_of, scores_in_use, shown_result, shown_score, shown_summary
from evaluation.scores import SIGNALS
from ptportal.accounts.actors import PageRequest
from ptportal.appeals.actions import record_corrective_action
from ptportal.appeals.forms import CorrectiveActionForm
from ptportal.appeals.queries import corrective_action_on
from ptportal.pages.forms import bound, form_page
from ptportal.refusals import NotFound
from ptportal.rounds.views.lifecycle import participant_access, round_context
from ptportal.scoring.outcomes import outcome_of, score_rows, scores_for
from ptportal.scoring.queries import changes_in, evaluation_for_dashboard


def dashboard(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    version = evaluation_for_dashboard(access, request.GET.get("version"))
    outcome, rows = outcome_of(version), score_rows(version, participant=participation.code)
    results = [
        shown_result(row) | {"of": outcome.subject_of(row).shown, "score": shown_score("z", score_of(row))}
        for row in rows
    ]
    summary = outcome.summaries.get(participation.code)
    counts = {signal: sum(result["signal"] == signal for result in results) for signal in (*SIGNALS, "")}
    context = round_context(
        access,
        participation=participation,
        version=version,
        own_query=f"{participation.query}&version={version.version}",
        results=results,
        scores=scores_in_use(results),
        summary=summary and shown_summary(summary),
        counts=counts | {"unscored": counts[""]},
        attention=[result for signal in ("action", "warning") for result in results if result["signal"] == signal],
        hints=hints_of(results) if version.published_at or access.coordinates else [],
        changes=[row for row in changes_in(version) if row["participant"] == participation.code]
        if version.reason
        else [],
        items=participation.items.select_related("sample") if access.round.samples_each else (),
        chart=scores_chart(rows),
        quadrants=quadrant_chart(participation.code, rows, outcome.round.techniques),
        quadrants_help=QUADRANTS,
    )
    return render(request, "dashboards/dashboard.html", context)


def score(request: PageRequest, code: str, position: int) -> HttpResponse:
    access, participation = participant_access(request, code)
    version = evaluation_for_dashboard(access, request.GET.get("version"))
    if not (found := score_rows(version, participant=participation.code, position=position)):
        raise NotFound
    row, subject = found[0], outcome_of(version).subject_of(found[0])
    corrective = corrective_action_on(participation, row)
    context = round_context(
        access,
        participation=participation,
        version=version,
        own_query=f"{participation.query}&version={version.version}",
        result=shown_result(row),
        measurand=subject.shown,
        workings=workings(row, subject),
        reasons=reasons(row, subject),
        hints=hints_of([row]) if version.published_at or access.coordinates else [],
        corrective=corrective,
        may_correct=participation in access.own and version.published_at and row["signal"] in ("warning", "action"),
        charts=measurand_charts(subject, scores_for(version, subject), {participation.code}),
    )

    def save(data: dict[str, Any]) -> str:
        key = {name: row[name] for name in ("sample", "measurand", "technique")}
        record_corrective_action(participation, **key, **data, actor=request.user)
        messages.success(request, _("It is saved with your record."))
        return request.get_full_path()

    form = CorrectiveActionForm(*bound(request), initial=vars(corrective) if corrective else {})
    return form_page(request, form, save, context, "dashboards/score.html")
