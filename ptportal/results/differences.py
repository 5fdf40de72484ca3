"""What a new revision changes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from evaluation.rounds import measurand_label
from ptportal.results.models import Submission

_COMPARED = ("sample", "measurand", "technique", "value", "uncertainty")


@dataclass(frozen=True)
class Differences:
    """The figures of the results that differ, by their labels."""

    before: dict[str, str]
    after: dict[str, str]

    @property
    def added(self) -> list[str]:
        return [label for label in self.after if label not in self.before]

    @property
    def removed(self) -> list[str]:
        return [label for label in self.before if label not in self.after]

    @property
    def changed(self) -> list[str]:
        return [f"{label}: {old} → {self.after[label]}" for label, old in self.before.items() if label in self.after]


def differences_from(latest: Submission, columns: Mapping[str, Sequence[str]]) -> Differences:
    before = _by_result(latest.results.values_list(*_COMPARED))
    after = _by_result(zip(*(columns[name] for name in _COMPARED), strict=True))
    return Differences(
        {label: figures for label, figures in before.items() if after.get(label) != figures},
        {label: figures for label, figures in after.items() if before.get(label) != figures},
    )


def _by_result(rows: Iterable[tuple[str, ...]]) -> dict[str, str]:
    results = defaultdict(list)
    for sample, name, technique, value, uncertainty in rows:
        if value:
            label = measurand_label(sample, name) + f" ({technique})" * bool(technique)
            results[label].append(value + f" ± {uncertainty}" * bool(uncertainty))
    return {label: " / ".join(sorted(replicates)) for label, replicates in results.items()}
