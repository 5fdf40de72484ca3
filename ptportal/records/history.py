"""A laboratory's published scores across rounds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import F, QuerySet

from evaluation.charts.history import control_chart, shares_chart
from evaluation.charts.plot import Chart
from evaluation.presentation import score_of, shown_score
from evaluation.run_rules import RULES, broken_rules
from ptportal.accounts.models import User
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.queries import coordinated_programmes
from ptportal.records.models import Share
from ptportal.rounds.models import Participation
from ptportal.scoring.models import Evaluation

Row = dict[str, Any]
_FIELDS = ("sample", "measurand", "technique", "reported", "signal", "z", "z_prime", "z_u")


def acceptable_share(signals: Iterable[str]) -> float | None:
    """In per cent of the results that have a signal."""
    counts = Counter(filter(None, signals))
    return 100 * counts["acceptable"] / counts.total() if counts else None


@dataclass(frozen=True)
class Series:
    """One measurand by one technique, or by all, from round to round."""

    measurand: str
    technique: str
    rows: list[Row]

    @property
    def share(self) -> float | None:
        return acceptable_share(row["signal"] for row in self.rows)

    @property
    def last(self) -> Row:
        return self.rows[-1]

    @property
    def broken(self) -> list[str]:
        """The rules that the latest score completes."""
        return [RULES[rule] for rule in broken_rules([row["score"] for row in self.rows[-6:]])[-1]]

    def chart(self) -> Chart:
        points = [(f"{row['round']} {row['sample']}".strip(), row["score"], row["signal"]) for row in self.rows]
        return control_chart(self.measurand + f" by {self.technique}" * bool(self.technique), points)


@dataclass(frozen=True)
class History:
    """Only what is published, the oldest round first. It holds no code."""

    rounds: list[Row]

    @property
    def rows(self) -> list[Row]:
        return [row for round in self.rounds for row in round["rows"]]

    @property
    def share(self) -> float | None:
        return acceptable_share(row["signal"] for row in self.rows)

    def series(self, by_technique: bool = True) -> list[Series]:
        grouped = defaultdict(list)
        for row in self.rows:
            if row["score"] is not None:
                grouped[row["measurand"], row["technique_name"] * by_technique].append(row)
        return [Series(*key, rows) for key, rows in sorted(grouped.items())]

    def chart(self) -> Chart | None:
        shares = [(round["code"], round["share"]) for round in self.rounds if round["share"] is not None]
        return shares_chart(shares) if len(shares) > 1 else None


def history_for(user: User, laboratory: Laboratory) -> History:
    """All of it for a member, and for a coordinator the part in their programmes."""
    taken = laboratory.participations.all()
    return _history(
        taken if laboratory.members.contains(user) else taken.filter(round__programme__in=coordinated_programmes(user))
    )


def shared_history(share: Share) -> History:
    taken = share.laboratory.participations.all()
    return _history(taken.filter(round__programme=share.programme_id) if share.programme_id else taken)


def _history(participations: QuerySet[Participation]) -> History:
    published = Evaluation.objects.filter(
        round__in=participations.values("round"), version=F("round__published_version")
    )
    versions = {
        item.round_id: item for item in published.only("round_id", "version").annotate(listed=F("inputs__techniques"))
    }
    rounds = []
    taken = (
        participations.filter(round__in=versions)
        .select_related("round__programme")
        .prefetch_related("corrective_actions")
    )
    for participation in sorted(taken, key=lambda item: (item.round.day, item.round.pk)):
        round, version = participation.round, versions[participation.round_id]
        # A code may mean another technique in another round, so techniques go by name.
        names = {item["code"]: item["abbreviation"] or item["name"] for item in version.listed}
        actions = {
            (item.sample, item.measurand, item.technique): item for item in participation.corrective_actions.all()
        }
        rows: list[Row] = [
            dict(row)
            | {"round": round.code, "day": round.day, "score": score_of(row), "shown": shown_score("z", score_of(row))}
            | {"technique_name": names.get(row["technique"], row["technique"])}
            | {"corrective": actions.get((row["sample"], row["measurand"], row["technique"]))}
            for row in version.scores.filter(participant=participation.code).values(*_FIELDS)
        ]
        about = {"code": round.code, "title": round.title, "day": round.day, "programme": str(round.programme)}
        share = acceptable_share(row["signal"] for row in rows)
        corrected = sum(bool(row["corrective"]) for row in rows)
        rounds.append(about | {"version": version.version, "rows": rows, "share": share, "corrected": corrected})
    return History(rounds)
