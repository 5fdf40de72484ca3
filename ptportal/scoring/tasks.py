from django.db import transaction

import evaluation
from ptportal.audit.actions import apply_changes, record
from ptportal.jobs.models import Job
from ptportal.jobs.running import Run, handles
from ptportal.rounds.models import Round
from ptportal.rounds.queries import locked
from ptportal.scoring.inputs import current_inputs, engine_round
from ptportal.scoring.models import Trial
from ptportal.scoring.queries import EVALUATION_JOB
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
