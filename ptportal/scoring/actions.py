from collections.abc import Sequence
from dataclasses import asdict

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

import evaluation
from evaluation.rounds import HELD_OUT
from evaluation.tables.definitions import read_decisions
from evaluation.tables.table import Table
from ptportal.accounts.actors import Actor, user_of
from ptportal.audit.actions import apply_changes
from ptportal.jobs.actions import enqueue
from ptportal.jobs.models import Job
from ptportal.jobs.queries import newest_job
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.results.models import Result
from ptportal.results.queries import submissions_in_force
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Round
from ptportal.rounds.notices import tell
from ptportal.rounds.queries import locked_for_coordinator, measurands_of, samples_by_label
from ptportal.scoring.models import Decision, Evaluation
from ptportal.scoring.queries import (
    ANNOUNCEMENT_JOB,
    DASHBOARDS_JOB,
    EVALUATION_JOB,
    PUBLICATION_JOB,
    issue_of,
    reviewed_evaluation,
)


@transaction.atomic
def close_round(round: Round, *, actor: Actor) -> Job:
    round = locked_for_coordinator(round, actor)
    if round.status != Round.Status.OPEN:
        raise Conflict(_("The round is closed already.") if round.closed else _("The round has not been opened."))
    changes = apply_changes(round, {"status": Round.Status.CLOSED, "closed_at": timezone.now()})
    record_in(round, actor, "round.close", **changes)
    return _queue_evaluation(round)


@transaction.atomic
def request_evaluation(round: Round, *, actor: Actor) -> Job:
    """Evaluate again, or retry after a failure. A published round stays published meanwhile."""
    round = locked_for_coordinator(round, actor)
    if not round.closed:
        raise Conflict(_("Close the round first."))
    if round.status == Round.Status.EVALUATED:
        apply_changes(round, {"status": Round.Status.CLOSED})
    record_in(round, actor, "round.evaluate")
    return _queue_evaluation(round)


def _queue_evaluation(round: Round) -> Job:
    waiting = newest_job(EVALUATION_JOB, round.pk)
    # One that has not started will read the inputs as they are by then.
    if waiting and waiting.status == Job.Status.QUEUED:
        return waiting
    return enqueue(EVALUATION_JOB, round.pk, round_id=round.pk)


@transaction.atomic
def publish(
    round: Round,
    *,
    version: int | None = None,
    reason: str = "",
    authorised_by: str = "",
    announce: bool = True,
    actor: Actor,
) -> Evaluation:
    """Show the newest evaluation to the participants. `version` is the one that the coordinator reviewed.

    Without `announce`, as for a past round, each document is made only when someone asks for it.
    """
    round = locked_for_coordinator(round, actor)
    newest = reviewed_evaluation(round, version)
    if newest.published_at:
        raise Conflict(_("Version %d is published already.") % newest.version)
    if round.published_version and not reason.strip():
        raise Invalid(_("An amendment needs a reason, which participants will see."), "reason")
    issue = issue_of(round) | {"authorised_by": authorised_by.strip() or str(user_of(actor) or "The portal's operator")}
    apply_changes(
        newest,
        {"published_at": timezone.now(), "published_by": user_of(actor), "reason": reason.strip(), "issue": issue},
    )
    if announce:
        enqueue(ANNOUNCEMENT_JOB, newest.pk, evaluation_id=newest.pk)
        enqueue(PUBLICATION_JOB, newest.pk, evaluation_id=newest.pk)
        enqueue(DASHBOARDS_JOB, newest.pk, Job.Priority.BULK, evaluation_id=newest.pk)
    changes = apply_changes(round, {"status": Round.Status.PUBLISHED, "published_version": newest.version})
    record_in(round, actor, "round.publish", before=changes["before"], after=changes["after"] | {"reason": reason})
    return newest


@transaction.atomic
def release_preliminary(round: Round, *, version: int | None = None, actor: Actor) -> None:
    """Show each participant its own scores, marked as preliminary. The round can then take no more results."""
    round = locked_for_coordinator(round, actor)
    newest = reviewed_evaluation(round, version)
    if round.published_version or round.preliminary_version == newest.version:
        raise Conflict(_("Participants have these scores already, or published ones."))
    record_in(round, actor, "round.release", **apply_changes(round, {"preliminary_version": newest.version}))
    text = _("Your preliminary scores are on your dashboard. They may change before the round is published.")
    tell(round, round.participations.filter(revision__gt=0, withdrawn_at=None), _("preliminary scores"), text)


@transaction.atomic
def decide(round: Round, table: Table, *, actor: Actor) -> tuple[evaluation.Decision, ...]:
    """Flag results from rows of `decisions.csv`. Scores change with the next evaluation."""
    round = locked_for_coordinator(round, actor)
    results = Result.objects.filter(submission__in=submissions_in_force(round))
    reported = results.values_list("sample", "measurand", "submission__participation__code", "technique")
    samples = samples_by_label(round)
    keys = (
        (samples.get(sample, sample), name, code, technique) for sample, name, code, technique in reported.order_by()
    )
    decisions = read_decisions(table, measurands_of(round), keys)
    save_decisions(round, decisions, actor=actor)
    return decisions


@transaction.atomic
def save_decisions(round: Round, decisions: Sequence[evaluation.Decision], *, actor: Actor) -> None:
    """Store checked decisions, each in place of an earlier one on the same result."""
    round = locked_for_coordinator(round, actor)
    for decision in decisions:
        key = {name: getattr(decision, name) for name in ("sample", "measurand", "participant", "technique")}
        earlier = round.decisions.filter(**key).first()
        Decision.objects.update_or_create({"flag": decision.flag, "reason": decision.reason}, round=round, **key)
        before = asdict(earlier.definition()) if earlier else {}
        record_in(round, actor, "decision.save", before=before, after=asdict(decision))


@transaction.atomic
def hold_out_technique(round: Round, *, technique: str, reason: str, actor: Actor) -> int:
    """Keep every result by this technique out of the values, to be compared with them. Return how many there are."""
    round = locked_for_coordinator(round, actor)
    results, samples = (
        Result.objects.filter(submission__in=submissions_in_force(round), technique=technique),
        samples_by_label(round),
    )
    keys = results.values_list("submission__participation__code", "measurand", "sample").order_by().distinct()
    decisions = [
        evaluation.Decision(code, name, HELD_OUT, reason, technique, samples.get(sample, sample))
        for code, name, sample in sorted(keys)
    ]
    if not decisions:
        raise Invalid(_("No result has this technique code."), "technique")
    save_decisions(round, decisions, actor=actor)
    return len(decisions)


@transaction.atomic
def withdraw_decision(round: Round, decision_id: int, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    decision = round.decisions.filter(pk=decision_id).first()
    if decision is None:
        raise NotFound
    record_in(round, actor, "decision.withdraw", before=asdict(decision.definition()))
    decision.delete()
