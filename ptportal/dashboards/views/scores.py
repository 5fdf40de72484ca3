from django.http import HttpResponse
from django.shortcuts import render

from evaluation.charts.measurand import measurand_charts
from evaluation.charts.participant import QUADRANTS, quadrant_chart, scores_chart
from evaluation.explanation import reasons, workings
from evaluation.hints.wording import hints_of
from evaluation.presentation import score_of, scores_in_use, shown_result, shown_score, shown_summary
from evaluation.scores import SIGNALS
from ptportal.accounts.actors import PageRequest
from ptportal.refusals import NotFound
from ptportal.rounds.views.lifecycle import participant_access, round_context
from ptportal.scoring.outcomes import outcome_of, score_rows, scores_for
from ptportal.scoring.queries import get_evaluation


def dashboard(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    version = get_evaluation(access, request.GET.get("version"))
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
        hints=hints_of(results),
        chart=scores_chart(rows),
        quadrants=quadrant_chart(participation.code, rows, outcome.round.techniques),
        quadrants_help=QUADRANTS,
    )
    return render(request, "dashboards/dashboard.html", context)


def score(request: PageRequest, code: str, position: int) -> HttpResponse:
    access, participation = participant_access(request, code)
    version = get_evaluation(access, request.GET.get("version"))
    if not (found := score_rows(version, participant=participation.code, position=position)):
        raise NotFound
    row, subject = found[0], outcome_of(version).subject_of(found[0])
    context = round_context(
        access,
        participation=participation,
        version=version,
        own_query=f"{participation.query}&version={version.version}",
        result=shown_result(row),
        measurand=subject.shown,
        workings=workings(row, subject),
        reasons=reasons(row, subject),
        hints=hints_of([row]),
        charts=measurand_charts(subject, scores_for(version, subject), {participation.code}),
    )
    return render(request, "dashboards/score.html", context)
