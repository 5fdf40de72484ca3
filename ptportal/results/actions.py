from collections.abc import Mapping, Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal import storage
from ptportal.accounts.actors import Actor, user_of
from ptportal.bulk import insert_columns
from ptportal.refusals import Conflict, Invalid, NotAllowed
from ptportal.results.entries import STORED_COLUMNS, Entry, Original
from ptportal.results.models import Result, Submission
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.queries import locked, locked_for_coordinator, own_participations


def why_not_taking_results(round: Round) -> str | None:
    if round.status == Round.Status.DRAFT:
        return _("The round is not open yet.")
    if round.closed:
        return _("The round is closed, and takes no more results.")
    if round.past_deadline:
        return _("The deadline has passed. Ask the coordinator if you need more time.")
    return None


def require_may_submit(participation: Participation, round: Round, actor: Actor) -> None:
    if not own_participations(actor).filter(pk=participation.pk).exists():
        raise NotAllowed(_("Only the laboratory's own members can submit its results."))
    if reason := why_not_taking_results(round):
        raise Conflict(reason)


@transaction.atomic
def submit(
    participation: Participation,
    entry: Entry,
    *,
    way: str,
    original: Original | None = None,
    based_on: int | None = None,
    actor: Actor,
) -> Submission:
    """Store a new revision in place of the last. Sending the same results again changes nothing.

    Closing takes the same lock, so a submission is either in the evaluation or refused.
    `based_on` is the revision that the sender was editing, if they were.
    """
    round = locked(participation.round)
    require_may_submit(participation, round, actor)
    if entry.layout_version != round.layout_version:
        raise Conflict(_("The coordinator has just changed the round's measurands. Check them, and send again."))
    if not len(entry):
        raise Invalid(_("There is no value to submit. Any earlier submission stays as it is."))
    latest = participation.submissions.first()
    if latest and latest.digest == entry.digest:
        return latest
    if latest and based_on is not None and based_on != latest.revision:
        raise Conflict(_("A colleague submitted revision %d while you were editing.") % latest.revision)
    submission = _new_revision(participation, latest.revision if latest else 0, entry, way, actor)
    if original:
        submission.file_name, submission.file_digest = original.name[-255:], storage.store(original.data)
    _store([(submission, entry)])
    record_in(round, actor, "results.submit", after={"revision": submission.revision, "way": way})
    return submission


@transaction.atomic
def import_entries(round: Round, entries: Mapping[str, Entry], *, actor: Actor) -> None:
    """A coordinator's import of many participants' results, by their codes."""
    round = locked_for_coordinator(round, actor)
    participations = {participation.code: participation for participation in round.participations.all()}
    revisions = [
        (_new_revision(participations[code], participations[code].revision, entry, Submission.Way.IMPORT, actor), entry)
        for code, entry in entries.items()
    ]
    _store(revisions)
    record_in(round, actor, "results.import", after={"participants": sorted(entries)})


def _new_revision(participation: Participation, last: int, entry: Entry, way: str, actor: Actor) -> Submission:
    return Submission(
        participation=participation,
        revision=last + 1,
        submitted_by=user_of(actor),
        way=way,
        digest=entry.digest,
        result_count=entry.result_count,
        warnings=entry.warnings,
    )


def _store(revisions: Sequence[tuple[Submission, Entry]]) -> None:
    Submission.objects.bulk_create(submission for submission, _entry in revisions)
    columns: dict[str, list[object]] = {name: [] for name in ("submission_id", "position", *STORED_COLUMNS)}
    for submission, entry in revisions:
        columns["submission_id"] += [submission.pk] * len(entry)
        columns["position"] += range(len(entry))
        for name in STORED_COLUMNS:
            columns[name] += entry.columns[name]
        participation = submission.participation
        participation.revision, participation.result_count = submission.revision, submission.result_count
        participation.submitted_at = submission.submitted_at
        participation.save(update_fields=["revision", "submitted_at", "result_count"])
    insert_columns(Result, columns)
