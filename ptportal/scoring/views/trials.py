from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from ptportal.accounts.actors import PageRequest
from ptportal.jobs.queries import newest_job
from ptportal.pages.forms import ConfirmForm, bound
from ptportal.rounds.actions.definition import set_method
from ptportal.rounds.method_forms import MethodForm
from ptportal.rounds.method_words import method_words
from ptportal.rounds.queries import coordinator_access
from ptportal.rounds.views.lifecycle import round_form_page
from ptportal.scoring import trials
from ptportal.scoring.actions import request_evaluation
from ptportal.scoring.inputs import current_inputs, digest_of


def new(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)
    start = access.round.trials.defer("outcome").first() or access.round
    form = MethodForm(*bound(request), initial={"scheme": start.scheme, **start.options})

    def save(data: dict[str, Any]) -> str:
        trial = trials.try_method(access.round, scheme=data["scheme"], options=form.options(), actor=request.user)
        return trial.get_absolute_url()

    lead = _("See which assigned values and signals would change under another method. The round stays as it is.")
    context = {"title": _("Try another method"), "lead": lead, "button": _("Compare")}
    return round_form_page(request, access, form, save, "rounds/method.html", **context)


def show(request: PageRequest, code: str, trial_id: int) -> HttpResponse:
    access = coordinator_access(request.user, code)
    job = newest_job(trials.TRIAL_JOB, trial_id)
    trial = trials.get_trial(access, trial_id)

    @transaction.atomic
    def adopt(data: dict[str, Any]) -> str:
        set_method(access.round, scheme=trial.scheme, options=trial.options, actor=request.user)
        request_evaluation(access.round, actor=request.user)
        messages.success(request, _("The round now has this method."))
        return reverse("evaluation", args=[code])

    context: dict[str, Any] = {"job": job, "outcome": trial.outcome}
    if outcome := trial.outcome:
        methods = method_words(**outcome["own"]), method_words(trial.scheme, trial.options)
        context["sides"] = list(zip((_("Own"), _("Other")), methods, outcome["counts"], strict=True))
        context["stale"] = outcome["digest"] != digest_of(current_inputs(access.round))
    return round_form_page(request, access, ConfirmForm(*bound(request)), adopt, "scoring/trial.html", **context)
