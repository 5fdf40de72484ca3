"""A data set of a certification, sent again on request."""

from collections import defaultdict
from collections.abc import Iterable

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from evaluation.rounds import measurand_label
from ptportal.accounts.actors import Actor
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.results.entries import Entry
from ptportal.results.models import Submission
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Participation, RevisionRequest
from ptportal.rounds.notices import tell, tell_coordinators
from ptportal.rounds.queries import locked_for_coordinator

_COMPARED = ("sample", "measurand", "technique", "value", "uncertainty", "sample_mass", "preparation", "calibration")


@transaction.atomic
def request_revision(
    participation: Participation, *, sample: str = "", measurand: str, technique: str = "", message: str, actor: Actor
) -> RevisionRequest:
    round = locked_for_coordinator(participation.round, actor)
    if not (round.certifies and round.closed):
        raise Conflict(_("A data set is revised on request only in a certification that is closed."))
    label = participation.items.filter(sample__name=sample).values_list("label", flat=True).first()
    key, latest = (
        {"sample": label or sample, "measurand": measurand, "technique": technique},
        participation.submissions.first(),
    )
    if not latest or not latest.results.filter(**key).exists():
        raise Invalid(_("The participant has no such data set."))
    request = participation.open_requests.update_or_create(
        {"message": message}, None, participation=participation, **key
    )[0]
    record_in(round, actor, "revision.request", participation.code, after=key | {"message": message})
    tell(round, [participation], _("please check a data set"), _("The coordinator asks you to check %s.") % request)
    return request


@transaction.atomic
def cancel_revision(participation: Participation, *, actor: Actor) -> None:
    """Take back the requests that the laboratory has not answered."""
    round = locked_for_coordinator(participation.round, actor)
    if not (asked := list(map(str, participation.open_requests))):
        raise NotFound
    participation.open_requests.delete()
    record_in(round, actor, "revision.cancel", participation.code, before={"data_sets": asked})


def requests_answered_by(participation: Participation, latest: Submission | None, entry: Entry) -> list[int]:
    """Their ids. Refuses a change to any data set that was not asked for."""
    before = _by_set(latest.results.values_list(*_COMPARED) if latest else ())
    after = _by_set(zip(*(entry.columns[name] for name in _COMPARED), strict=True))
    changed = {key for key in {*before, *after} if sorted(before[key]) != sorted(after[key])}
    requests = {request.key: request.pk for request in participation.open_requests}
    if unasked := sorted(changed - requests.keys()):
        labels = (measurand_label(sample, name) + f" ({code})" * bool(code) for sample, name, code in unasked)
        raise Conflict(
            _("The round is closed, so only what was asked for may change. Send these as before: %s.")
            % ", ".join(labels)
        )
    return [requests[key] for key in changed]


def answer_requests(participation: Participation, latest: Submission | None, entry: Entry) -> None:
    """The caller holds the round's lock."""
    answered = participation.open_requests.filter(pk__in=requests_answered_by(participation, latest, entry))
    if answered.update(answered_at=timezone.now()):
        round, text = participation.round, _("Evaluate again to see it.")
        tell_coordinators(round, _("a data set is revised"), text, reverse("evaluation", args=[round.code]))


def _by_set(rows: Iterable[tuple[str, ...]]) -> dict[tuple[str, str, str], list[list[str]]]:
    sets = defaultdict(list)
    for sample, measurand, technique, *cells in rows:
        sets[sample, measurand, technique].append(cells)
    return sets
