from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal import storage
from ptportal.accounts.actors import Actor, user_of
from ptportal.bulk import insert_columns
from ptportal.programmes.queries import coordinates
from ptportal.refusals import Conflict, Invalid, NotAllowed
from ptportal.results.actions.revising import answer_requests
from ptportal.results.differences import differences_from
from ptportal.results.entries import STORED_COLUMNS, Entry, Original
from ptportal.results.models import Result, Submission
from ptportal.results.queries import latest_of_each
from ptportal.results.statements import checked_statement
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.notices import tell, written
from ptportal.rounds.queries import asked_of, locked, locked_for_coordinator, own_participations, refreshed


def acts_on_behalf(participation: Participation, actor: Actor) -> bool:
    """Refuse unless the actor may send this participant's results now. A coordinator is bound by no deadline."""
    refusal = participation.why_not_taking_results
    is_own = own_participations(actor).filter(pk=participation.pk).exists()
    if is_own and not refusal:
        return False
    if not coordinates(actor, participation.round.programme_id):
        raise (
            Conflict(refusal) if is_own else NotAllowed(_("Only the laboratory's own members can submit its results."))
        )
    if participation.round.status == Round.Status.DRAFT:
        raise Conflict(refusal)
    return True


def require_reason_once_closed(round: Round, reason: str) -> None:
    if round.closed and not reason.strip():
        raise Conflict(_("The round is closed. A coordinator can still correct results, with a reason."), "reason")


@transaction.atomic
def submit(
    participation: Participation,
    entry: Entry,
    *,
    way: str,
    original: Original | None = None,
    based_on: int | None = None,
    statement: Mapping[str, Any] | None = None,
    reason: str = "",
    actor: Actor,
) -> Submission:
    """Store a new revision in place of the last. Sending the same again changes nothing.

    Closing takes the same lock, so a submission is either in the evaluation or refused. `based_on` is the
    revision that the sender was editing, if they were. With no `statement`, the last one stands.
    """
    round = locked(participation.round)
    participation = refreshed(participation, round)
    on_behalf = acts_on_behalf(participation, actor)
    if on_behalf:
        require_reason_once_closed(round, reason)
    _require_current(round, [entry])
    if round.attachment_required and not on_behalf and not participation.attachments.exists():
        raise Invalid(_("This round needs your raw instrument printouts. Attach them first."), "attachments")
    latest = participation.submissions.first()
    submission = _new_revision(participation, entry, way, actor, on_behalf, reason)
    if statement is not None:
        samples = list(dict.fromkeys(measurand.sample for measurand in asked_of(participation)))
        submission.statement = checked_statement(statement, samples)
    elif latest:
        submission.statement = latest.statement
    if latest and (latest.digest, latest.statement) == (entry.digest, submission.statement):
        return latest
    if latest and based_on is not None and based_on != latest.revision:
        raise Conflict(_("Someone else submitted revision %d while you were editing.") % latest.revision)
    if round.closed and not on_behalf:
        answer_requests(participation, latest, entry)
    if original:
        submission.file_name, submission.file_digest = original.name[-255:], storage.store(original.data)
    _store([(submission, entry)])
    after = {name: getattr(submission, name) for name in ("revision", "way", "digest", "on_behalf", "reason", "late")}
    before: dict[str, Any] = {}
    if latest:
        differing = differences_from(latest, entry.columns)
        before, after["results"] = {"revision": latest.revision, "results": differing.before}, differing.after
    record_in(round, actor, "results.submit", participation.code, before=before, after=after)
    receipt = _(
        "Revision %(revision)d was received on %(time)s. Results in it: %(count)d.\nIts digest is %(digest)s."
    ) % {
        "revision": submission.revision,
        "time": written(submission.submitted_at, participation.time_zone),
        "count": submission.result_count,
        "digest": submission.digest,
    }
    title = _("the coordinator has entered results for you") if on_behalf else _("your results are received")
    tell(round, [participation], title, receipt)
    return submission


@transaction.atomic
def import_entries(
    round: Round, entries: Mapping[str, Entry], *, original: Original | None = None, reason: str = "", actor: Actor
) -> int:
    """A coordinator's import of many participants' results, by their codes. Return how many of them changed."""
    round = locked_for_coordinator(round, actor)
    require_reason_once_closed(round, reason)
    if entries:
        _require_current(round, list(entries.values()))
    participations = {participation.code: participation for participation in round.participations.all()}
    earlier = {
        code: rest for code, *rest in latest_of_each(round).values_list("participation__code", "digest", "statement")
    }
    revisions = []
    for code, entry in entries.items():
        if code not in participations:
            raise Conflict(_("Participant %s is no longer in the round.") % code)
        digest, statement = earlier.get(code, ("", {}))
        if digest != entry.digest:
            submission = _new_revision(participations[code], entry, Submission.Way.IMPORT, actor, True, reason)
            # The file may have been compiled long after its results were sent.
            submission.statement, submission.late = statement, participations[code].late
            revisions.append((submission, entry))
    _store(revisions)
    after = {
        "participants": sorted(submission.participation.code for submission, _entry in revisions),
        "reason": reason,
    }
    # The file holds everyone's results, so it goes with the event and not with any laboratory's revision.
    file = {"file": original.name, "file_digest": storage.store(original.data)} if original else {}
    record_in(round, actor, "results.import", after=after | file)
    return len(revisions)


def _require_current(round: Round, entries: Sequence[Entry]) -> None:
    if any(entry.layout_version != round.layout_version for entry in entries):
        raise Conflict(_("The coordinator has just changed the round's measurands. Check them, and send again."))
    if not all(map(len, entries)):
        raise Invalid(_("There is no value to submit. Any earlier submission stays as it is."))


def _new_revision(
    participation: Participation, entry: Entry, way: str, actor: Actor, on_behalf: bool, reason: str
) -> Submission:
    # A coordinator's correction does not make punctual results late.
    corrects = (on_behalf or participation.round.closed) and participation.revision
    return Submission(
        participation=participation,
        revision=participation.revision + 1,
        submitted_by=user_of(actor),
        way=way,
        digest=entry.digest,
        result_count=entry.result_count,
        warnings=entry.warnings,
        on_behalf=on_behalf,
        reason=reason.strip() * on_behalf,
        late=participation.late if corrects else participation.past_deadline,
    )


def _store(revisions: Sequence[tuple[Submission, Entry]]) -> None:
    Submission.objects.bulk_create(submission for submission, _entry in revisions)
    columns: dict[str, list[object]] = {name: [] for name in ("submission_id", "position", *STORED_COLUMNS)}
    copied = ("revision", "submitted_at", "result_count", "late")
    for submission, entry in revisions:
        columns["submission_id"] += [submission.pk] * len(entry)
        columns["position"] += range(len(entry))
        for name in STORED_COLUMNS:
            columns[name] += entry.columns[name]
        vars(submission.participation).update({name: getattr(submission, name) for name in copied})
        submission.participation.save(update_fields=copied)
    insert_columns(Result, columns)
