from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from evaluation.charts.measurand import measurand_charts
from evaluation.explanation import reasons, workings
from evaluation.hints.wording import hints_of
from evaluation.presentation import shown_result
from ptportal.accounts.actors import PageRequest
from ptportal.appeals.actions import record_corrective_action
from ptportal.appeals.forms import CorrectiveActionForm
from ptportal.appeals.queries import corrective_action_on
from ptportal.dashboards.rendering import own_query, scores_html
from ptportal.pages.forms import bound, form_page
from ptportal.refusals import NotFound
from ptportal.rounds.views.lifecycle import participant_access, round_context
from ptportal.scoring.outcomes import outcome_of, score_rows, scores_for
from ptportal.scoring.queries import evaluation_for_dashboard


def dashboard(request: PageRequest, code: str) -> HttpResponse:
    access, participation = participant_access(request, code)
    version = evaluation_for_dashboard(access, request.GET.get("version"))
    # A first publication has no others, which spares most dashboards the query.
    amended = version.reason or version.version != access.round.published_version
    others = access.round.evaluations.exclude(published_at=None).exclude(pk=version.pk)
    context = round_context(
        access,
        participation=participation,
        version=version,
        own_query=own_query(version, participation),
        other_versions=others.values_list("version", flat=True) if amended else (),
        took_part=participation.code in outcome_of(version).summaries,
        scores=scores_html(version, participation, with_hints=bool(version.published_at or access.coordinates)),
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
        own_query=own_query(version, participation),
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
