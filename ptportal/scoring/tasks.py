from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

import evaluation
from ptportal.accounts.actors import SCHEDULER
from ptportal.audit.actions import apply_changes, record
from ptportal.jobs.actions import periodically
from ptportal.jobs.models import Job
from ptportal.jobs.running import Run, handles
from ptportal.rounds.models import Round
from ptportal.rounds.notices import tell, tell_coordinators
from ptportal.rounds.queries import locked
from ptportal.scoring.actions import close_round
from ptportal.scoring.inputs import current_inputs, engine_round
from ptportal.scoring.models import Evaluation, Trial
from ptportal.scoring.queries import ANNOUNCEMENT_JOB, EVALUATION_JOB, changes_in
from ptportal.scoring.storing import store_evaluation
from ptportal.scoring.trials import TRIAL_JOB, outcome_of


@handles(EVALUATION_JOB)
def evaluate_round(run: Run, round_id: int) -> None:
    """Read the inputs under the round's lock, compute without it, and store the version in one transaction."""
    with transaction.atomic():
        round = locked(Round(pk=round_id))
        inputs = current_inputs(round)
    run.progress(5)
    evaluated = evaluation.evaluate(
        engine_round(round, inputs), lambda done, total: run.progress(25 + 40 * done / total)
    )
    run.progress(70)
    with run.finishing():
        round = locked(round)
        # The round was opened again, or a later job has newer inputs: this result is of no use.
        if not round.closed or Job.objects.filter(kind=EVALUATION_JOB, subject=round_id, pk__gt=run.job.pk).exists():
            return
        stored = store_evaluation(round, inputs, evaluated)
        if round.status == Round.Status.CLOSED:
            apply_changes(round, {"status": Round.Status.EVALUATED})
        after = {"version": stored.version, "digest": stored.digest}
        record("worker", "evaluation.store", round, programme_id=round.programme_id, after=after)


@handles(TRIAL_JOB)
def run_trial(run: Run, trial_id: int) -> None:
    trial = Trial.objects.get(pk=trial_id)
    with transaction.atomic():
        inputs = current_inputs(locked(trial.round))
    trial.outcome = outcome_of(trial, inputs)
    with run.finishing():
        trial.save(update_fields=["outcome"])


@handles(ANNOUNCEMENT_JOB)
def announce_scores(run: Run, evaluation_id: int) -> None:
    version = Evaluation.objects.defer("inputs").get(pk=evaluation_id)
    round, affected = version.round, {row["participant"] for row in changes_in(version)}
    enrolled = list(round.participations.all())
    everyone = [item for item in enrolled if not item.withdrawn_at]
    with run.finishing():
        if not version.tables.filter(name="changes").exists():
            tell(
                round,
                everyone,
                _("the scores are published"),
                _("Your scores, report and certificate are in the portal."),
            )
            return
        text = _("Version %(version)d supersedes the earlier scores. The reason: %(reason)s\n\n") % vars(version)
        # A withdrawal can be what took its signals away.
        theirs = [item for item in enrolled if item.code in affected]
        others = [item for item in everyone if item.laboratory_id not in {own.laboratory_id for own in theirs}]
        tell(
            round, theirs, _("an amendment changes your signals"), text + _("Your dashboard lists those that changed.")
        )
        tell(round, others, _("the scores are amended"), text + _("None of your signals has changed."))


@periodically
def close_due_rounds() -> None:
    due = Round.objects.filter(status=Round.Status.OPEN, closes_itself=True, deadline__lt=timezone.now())
    for round in due:
        with transaction.atomic():
            locked(round)
            extended = round.participations.filter(withdrawn_at=None, extended_to__gte=timezone.now())
            if due.filter(pk=round.pk).exists() and not extended.exists():
                close_round(round, actor=SCHEDULER)
                text = _("Its deadline has passed, so it is closed and being evaluated.")
                tell_coordinators(round, _("the round is closed"), text, round.get_absolute_url())
