"""What a statistical test found: a row of the tests table."""

from collections.abc import Sequence
from dataclasses import dataclass

from evaluation.outliers.normality import Normality


@dataclass(frozen=True)
class Verdict:
    """Run 1 is on all results, and run 2 on those that were kept. `flagged` joins participant/technique by `;`."""

    test: str
    alpha: float | None
    statistic: float | None
    limit: float | None
    verdict: str
    flagged: str = ""
    run: int = 1
    detail: str = ""

    @classmethod
    def on_results(
        cls, test: str, alpha: float, names: Sequence[str], statistic: float | None, limit: float | None, run: int = 1
    ) -> "Verdict":
        return cls(test, alpha, statistic, limit, "flagged" if names else "passed", ";".join(names), run)


def normality_verdict(normality: Normality, alpha: float, run: int) -> Verdict:
    verdict = "normal" if normality.normal else "not normal"
    return Verdict("normality", alpha, normality.statistic, normality.limit, verdict, run=run)
