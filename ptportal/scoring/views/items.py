"""The test items' studies, and the steps that only a certification has."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from evaluation import Term
from evaluation.evidence import ITEM_VIEWS, item_charts, listings
from evaluation.tables.writing import rows_csv
from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import bound
from ptportal.refusals import NotFound
from ptportal.results.actions.revising import cancel_revision, request_revision
from ptportal.results.forms import RevisionForm
from ptportal.rounds.queries import coordinator_access
from ptportal.rounds.views.lifecycle import participant_access, round_context, round_form_page
from ptportal.scoring.actions import hold_out_technique
from ptportal.scoring.forms import HoldOutForm
from ptportal.scoring.outcomes import score_rows
from ptportal.scoring.review import item_warnings, items_outcome
from ptportal.scoring.views.versions import requested_version
from ptportal.studies import actions
from ptportal.studies.forms import BudgetForm, ReadingsForm
from ptportal.studies.queries import budget_of, current_studies


def items(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    outcome = items_outcome(access.round)
    studied = {
        (row["sample"], row["measurand"]) for kind in ("homogeneity", "stability") for row in outcome.tables[kind]
    }
    subjects = [subject for key, subject in outcome.subjects.items() if key in studied]
    chosen = next(
        (item for item in subjects if str(item.number) == request.GET.get("measurand")),
        subjects[0] if subjects else None,
    )
    context = round_context(
        access,
        studies=current_studies(access.round),
        warnings=item_warnings(outcome),
        subjects=subjects,
        chosen=chosen,
        charts=item_charts(outcome, chosen) if chosen else [],
        listings=listings(outcome, ITEM_VIEWS),
    )
    return render(request, "scoring/items.html", context)


def upload(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    form = ReadingsForm(*bound(request))

    def save(data: dict[str, Any]) -> str:
        for warning in actions.upload_readings(access.round, **form.readings(), actor=request.user)[:5]:
            messages.warning(request, warning)
        messages.success(request, _("The readings are saved."))
        return reverse("items", args=[code])

    return round_form_page(request, access, form, save, title=_("Readings of the test items"))


@require_POST
def remove(request: PageRequest, code: str, study_id: int) -> HttpResponse:
    actions.remove_study(coordinator_access(request.user, code).round, study_id, actor=request.user)
    return redirect("items", code)


def budget(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    start = 0 if access.round.samples.count() > 1 else 1
    lines = rows_csv(Term._fields[start:], (term[start:] for term in budget_of(access.round)))
    form = BudgetForm(*bound(request), initial={"table": "".join(lines)})

    def save(data: dict[str, Any]) -> str:
        actions.import_budget(access.round, form.read_table(), actor=request.user)
        messages.success(request, _("The terms are saved."))
        return reverse("items", args=[code])

    return round_form_page(request, access, form, save, title=_("Entered terms of the uncertainty"))


def hold_out(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        count = hold_out_technique(access.round, **data, actor=request.user)
        messages.success(request, _("Results held out: %d.") % count)
        return reverse("evaluation", args=[code])

    lead = _("Every result by this technique is kept out of the values, and compared with them.")
    return round_form_page(
        request, access, HoldOutForm(*bound(request)), save, title=_("Hold a technique out"), lead=lead
    )


def ask_to_revise(request: PageRequest, code: str, position: int) -> HttpResponse:
    access, version = requested_version(request, code)
    access.require_coordinator()
    if not (found := score_rows(version, position=position)):
        raise NotFound
    participation, key = (
        access.participation(found[0]["participant"]),
        {name: found[0][name] for name in ("sample", "measurand", "technique")},
    )

    def save(data: dict[str, Any]) -> str:
        request_revision(participation, **key, **data, actor=request.user)
        messages.success(
            request, _("The laboratory is asked. If it sends new values, the data set is marked as revised.")
        )
        return reverse("evaluation", args=[code])

    title = _("Ask participant %(code)s to check %(measurand)s %(technique)s") % (key | {"code": participation.code})
    return round_form_page(request, access, RevisionForm(*bound(request)), save, title=title, button=_("Ask"))


@require_POST
def stop_asking(request: PageRequest, code: str) -> HttpResponse:
    cancel_revision(participant_access(request, code)[1], actor=request.user)
    return redirect("evaluation", code)
