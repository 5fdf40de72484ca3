"""Write the table of quantiles under normality, or check the shipped one against another simulation.

python -m evaluation.outliers.simulate                 takes about five minutes
python -m evaluation.outliers.simulate --check FILE
"""

import argparse
import csv
import math
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from evaluation.outliers import limits
from evaluation.outliers.checking import COLUMNS, check
from evaluation.outliers.draws import GrowingSamples, Tally, lilliefors_distances

SEED = 13528
BATCH = 8192
SAMPLES = 8_000_000
LILLIEFORS_SAMPLES = 2_000_000
LILLIEFORS_MOST_VALUES = 300_000_000
# The pair ratio's lower tail goes as its power (n − 3)/2, so few values need far more samples.
PAIR_SAMPLES = 300_000_000

PROBABILITIES = {
    "kurtosis": (0.95,),
    "skewness": (0.95,),
    "range": (0.95,),
    "dixon": (0.95, 0.975, 0.99),
    "pair": (0.05, 0.01),
    "lilliefors": (0.95, 0.99),
}
SIZES = {
    "kurtosis": range(5, 101),
    "skewness": range(5, 61),
    "range": range(4, 101),
    "dixon": range(3, 101),
    "pair": range(4, 101),
}
LILLIEFORS_SIZES = (*range(4, 21), 22, 25, 30, 35, 40, 50, 70, 100, 150, 250, 500, 1000)

Tallies = dict[tuple[str, int], Tally]


def simulate(share: float = 1.0) -> Tallies:
    """The distribution of each statistic at each n, from a share of the full number of samples."""
    random = np.random.default_rng(SEED)
    tallies: Tallies = defaultdict(Tally)
    for done in range(0, round(share * PAIR_SAMPLES), BATCH):
        common = done < share * SAMPLES
        largest = 100 if common else 3 + int(math.sqrt(share * PAIR_SAMPLES / done))
        samples = GrowingSamples(BATCH)
        for n in range(1, largest + 1):
            samples.add(random.standard_normal(BATCH))
            for statistic in SIZES if common else ("pair",):
                if n in SIZES[statistic]:
                    tallies[statistic, n].add(getattr(samples, statistic)())
    for n in LILLIEFORS_SIZES:
        count = round(share * min(LILLIEFORS_SAMPLES, LILLIEFORS_MOST_VALUES / n))
        for distances in lilliefors_distances(random, n, count):
            tallies["lilliefors", n].add(distances)
    return tallies


def write(tallies: Tallies, path: Path) -> None:
    rows: dict[int, dict[str, str]] = defaultdict(dict)
    for (statistic, n), tally in tallies.items():
        for probability in PROBABILITIES[statistic]:
            rows[n][limits.column_name(statistic, probability)] = f"{tally.quantile(probability):.5g}"
    names = [limits.column_name(statistic, p) for statistic, levels in PROBABILITIES.items() for p in levels]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ["n", *names], lineterminator="\n")
        writer.writeheader()
        writer.writerows({"n": str(n), **rows[n]} for n in sorted(rows))


def report_errors(tallies: Tallies) -> None:
    for statistic, levels in PROBABILITIES.items():
        error, n = max(
            (tally.relative_error(p), n) for (name, n), tally in tallies.items() if name == statistic for p in levels
        )
        print(f"{statistic}: the largest standard error is {error:.3%}, at n = {n}")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--check", type=Path, metavar="FILE", help=f"a CSV file with n, {', '.join(COLUMNS)}")
    path = parser.parse_args(arguments).check
    if path is not None:
        try:
            return 0 if check(path) else 1
        except (OSError, KeyError, TypeError, ValueError) as error:
            parser.error(f"{path} is not a readable table of limits by n: {error}")
    tallies = simulate()
    write(tallies, limits.TABLE)
    report_errors(tallies)
    return 0


if __name__ == "__main__":
    sys.exit(main())
