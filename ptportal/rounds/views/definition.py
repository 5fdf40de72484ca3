from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from evaluation.folder.writing import measurand_record
from ptportal.accounts.actors import PageRequest
from ptportal.pages.forms import bound
from ptportal.rounds.actions import definition
from ptportal.rounds.forms import MeasurandForm, MeasurandsForm, NewMeasurandForm, SampleForm
from ptportal.rounds.method_forms import MethodForm
from ptportal.rounds.queries import coordinator_access, has_submissions, hidden_samples_differ
from ptportal.rounds.views.lifecycle import round_context, round_form_page
from ptportal.techniques.forms import TechniquesForm, techniques_initial


def measurands(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    samples = access.round.samples.prefetch_related("measurands")
    context = round_context(access, samples=samples, samples_differ=hidden_samples_differ(access.round))
    return render(request, "rounds/measurands.html", context)


def add_measurand(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    last = access.round.measurands.last()
    initial = {"unit": last.unit, "samples": [last.sample.name]} if last else {}
    form = NewMeasurandForm(*bound(request), round=access.round, initial=initial)

    def save(data: dict[str, Any]) -> str:
        definition.import_measurands(access.round, form.table(data["samples"]), actor=request.user)
        messages.success(request, _("%(name)s is added.") % {"name": data["measurand"]})
        return request.path if "another" in request.POST else reverse("measurands", args=[code])

    return round_form_page(request, access, form, save, "rounds/measurand.html", title=_("New measurand"))


def edit_measurand(request: PageRequest, code: str, measurand_id: int) -> HttpResponse:
    access = coordinator_access(request.user, code)
    measurand = get_object_or_404(access.round.measurands, pk=measurand_id)
    form = MeasurandForm(*bound(request), round=access.round, initial=measurand_record(measurand.definition()))

    def save(data: dict[str, Any]) -> str:
        definition.update_measurand(access.round, measurand_id, form.table([measurand.sample.name]), actor=request.user)
        messages.success(request, _("%(name)s is saved.") % {"name": data["measurand"]})
        return reverse("measurands", args=[code])

    context = {"title": measurand, "measurand": measurand, "removable": not has_submissions(access.round)}
    return round_form_page(request, access, form, save, "rounds/measurand.html", **context)


@require_POST
def remove_measurand(request: PageRequest, code: str, measurand_id: int) -> HttpResponse:
    definition.remove_measurand(coordinator_access(request.user, code).round, measurand_id, actor=request.user)
    return redirect("measurands", code)


def import_measurands(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    header = "measurand,unit,reference_value,reference_u,reference_status\n"
    form = MeasurandsForm(*bound(request), initial={"table": header})

    def save(data: dict[str, Any]) -> str:
        count = definition.import_measurands(access.round, form.read_table(), actor=request.user)
        messages.success(request, ngettext("%d measurand is saved.", "%d measurands are saved.", count) % count)
        return reverse("measurands", args=[code])

    return round_form_page(request, access, form, save, title=_("Add or update many measurands"))


def edit_sample(request: PageRequest, code: str, sample_id: int | None = None) -> HttpResponse:
    access = coordinator_access(request.user, code)
    sample = get_object_or_404(access.round.samples, pk=sample_id) if sample_id is not None else None

    def save(data: dict[str, Any]) -> str:
        definition.save_sample(access.round, sample_id, **data, actor=request.user)
        return reverse("measurands", args=[code])

    form = SampleForm(*bound(request), initial=vars(sample) if sample else {})
    return round_form_page(request, access, form, save, title=sample or _("New sample"))


@require_POST
def remove_sample(request: PageRequest, code: str, sample_id: int) -> HttpResponse:
    definition.remove_sample(coordinator_access(request.user, code).round, sample_id, actor=request.user)
    return redirect("measurands", code)


def techniques(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    form = TechniquesForm(*bound(request), initial=techniques_initial(access.round.techniques.all()))

    def save(data: dict[str, Any]) -> str:
        definition.set_techniques(access.round, form.techniques(), actor=request.user)
        messages.success(request, _("The techniques are saved."))
        return request.path

    lead = _("Participants choose from this list, which is the round's own. If it is empty, they may write any code.")
    return round_form_page(request, access, form, save, title=_("Techniques"), lead=lead)


def method(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    form = MethodForm(*bound(request), initial={"scheme": access.round.scheme, **access.round.options})

    def save(data: dict[str, Any]) -> str:
        definition.set_method(access.round, scheme=data["scheme"], options=form.options(), actor=request.user)
        messages.success(request, _("The method is saved."))
        return reverse("evaluation", args=[code]) if access.round.closed else request.path

    return round_form_page(request, access, form, save, "rounds/method.html", title=_("Method"))
