"""A coordinator's view across a programme. `programme` has passed `get_programme`."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast

from evaluation.scores import SIGNALS
from ptportal.audit.models import Event
from ptportal.programmes.models import Programme
from ptportal.results.models import Result
from ptportal.rounds.models import Technique
from ptportal.scoring.models import Evaluation, Score

RESULT_COLUMNS = {
    "round": "submission__participation__round__code",
    "laboratory": "submission__participation__laboratory__name",
    "participant": "submission__participation__code",
    "submitted_at": "submission__submitted_at",
    "withdrawn_at": "submission__participation__withdrawn_at",
} | {name: name for name in ("sample", "measurand", "technique", "replicate", "value", "uncertainty", "unit")}
EVENT_COLUMNS = ("at", "actor_label", "action", "subject", "before", "after", "redacted")


def published_versions(programme: Programme) -> list[Evaluation]:
    versions = Evaluation.objects.filter(round__programme=programme, version=F("round__published_version"))
    return sorted(versions.defer("inputs").select_related("round"), key=lambda item: (item.round.day, item.round_id))


def round_trends(versions: list[Evaluation]) -> list[dict[str, Any]]:
    return [
        {"round": item.round.code, "day": item.round.day, **item.counts}
        | {
            "share": 100 * item.counts["acceptable"] / total
            if (total := sum(item.counts[name] for name in SIGNALS))
            else None
        }
        for item in versions
    ]


def measurand_trends(versions: list[Evaluation]) -> list[tuple[str, list[float | None]]]:
    """Each measurand's percentage of acceptable results in each of these versions."""
    counted = Score.objects.filter(evaluation__in=versions).exclude(signal="").values_list("measurand", "evaluation")
    shares: dict[str, dict[int, float]] = defaultdict(dict)
    for name, version, good, total in counted.annotate(
        good=Count("position", Q(signal="acceptable")), total=Count("position")
    ).order_by():
        shares[name][version] = 100 * good / total
    return [(name, [shares[name].get(item.pk) for item in versions]) for name in sorted(shares)]


def search_results(
    programme: Programme,
    *,
    laboratory: str = "",
    measurand: str = "",
    technique: str = "",
    since: date | None = None,
    until: date | None = None,
) -> QuerySet[Result, tuple[Any, ...]]:
    """Each participant's latest results, as RESULT_COLUMNS. The dates are held against `Round.day`."""
    rounds = [round for round in programme.rounds.all() if (since or date.min) <= round.day <= (until or date.max)]
    who = "submission__participation"
    found = Result.objects.filter(**{f"{who}__round__in": rounds, "submission__revision": F(f"{who}__revision")})
    if laboratory:
        found = found.filter(
            Q(**{f"{who}__laboratory__name__icontains": laboratory}) | Q(**{f"{who}__code__iexact": laboratory})
        )
    if measurand:
        found = found.filter(measurand__iexact=measurand)
    if technique:
        named = Q(name__icontains=technique) | Q(abbreviation__icontains=technique) | Q(group__iexact=technique)
        meant = Technique.objects.filter(named, round=OuterRef(f"{who}__round"), code=OuterRef("technique"))
        found = found.filter(Q(technique__iexact=technique) | Exists(meant))
    return found.order_by("-submission_id", "position").values_list(*RESULT_COLUMNS.values())


def search_events(
    programme: Programme, *, text: str = "", since: date | None = None, until: date | None = None
) -> QuerySet[Event]:
    """With changes to its laboratories' details and members, but not whom they share their records with."""
    theirs = Q(
        action__startswith="laboratory.", programme_id=None, laboratory_id__in=programme.laboratories.values("pk")
    )
    events = Event.objects.filter(Q(programme_id=programme.pk) | theirs).order_by("-pk")
    events = events.filter(at__date__gte=since) if since else events
    events = events.filter(at__date__lte=until) if until else events
    events = events.alias(old=Cast("before", TextField()), new=Cast("after", TextField()))
    for word in text.split():
        fields = ("actor_label", "action", "subject", "old", "new")
        unwanted = word.startswith("-") and word[1:2].isalpha()  # -1.5 is a number to find.
        found = Q(*((f"{field}__icontains", word[unwanted:]) for field in fields), _connector=Q.OR)
        events = events.exclude(found) if unwanted else events.filter(found)
    return events
