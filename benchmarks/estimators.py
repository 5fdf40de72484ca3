"""The estimators side by side with the PyPI package pt13528, which only this benchmark needs.

pip install pt13528
python -m benchmarks.estimators
"""

import importlib
import sys
from collections.abc import Callable, Iterator
from types import ModuleType

import numpy as np

from benchmarks.measuring import Row, best_time, duration, peak_memory, report
from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.density import major_modes
from evaluation.estimators.estimate import Floats
from evaluation.estimators.hampel import hampel
from evaluation.estimators.q_method import q_method
from evaluation.estimators.qn import qn

SPEEDUPS = {("q_method", 1000): 1000, ("hampel", 1000): 50}
MOST_MEGABYTES = 200
MOST_GROWTH = 15


def results(laboratories: int, replicates: int = 1) -> Floats:
    """Normal results, one laboratory in twenty far off. They are not rounded, since ties make the work easier."""
    random = np.random.default_rng(laboratories)
    means = random.normal(50, np.where(random.random(laboratories) < 0.05, 25, 4))
    return means[:, None] + random.normal(0, 1, (laboratories, replicates))


def q_hampel(table: Floats) -> float:
    return hampel(table.mean(axis=1), q_method(table))


def contests(peer: ModuleType, size: int) -> dict[str, tuple[Callable[[], float], Callable[[], float]]]:
    values = results(size).ravel().tolist()
    scale = q_method(values)
    return {
        "algorithm_a": (lambda: algorithm_a(values).scale or 0.0, lambda: peer.algorithm_a(values).scale),
        "q_method": (lambda: q_method(values), lambda: peer.q_method(values)),
        "hampel": (lambda: hampel(values, scale), lambda: peer.hampel(values, scale)),
        "qn": (lambda: qn(values), lambda: peer.qn(values)),
    }


def against_peer(peer: ModuleType) -> Iterator[Row]:
    for size in (30, 1000):
        for name, (ours, theirs) in contests(peer, size).items():
            # In turns, so that a busy moment does not count against one side only.
            turns = [(best_time(ours, repeats=3), best_time(theirs, repeats=1)) for _ in range(3)]
            own, other = map(min, zip(*turns, strict=True))
            wanted = SPEEDUPS.get((name, size), 1)
            yield Row(
                f"`{name}`, {size:,} laboratories",
                f"{duration(own)} against {duration(other)}: {other / own:,.1f} times faster; "
                f"results differ by {abs(ours() / theirs() - 1):.0e}",
                f"{wanted:,} times faster" if wanted > 1 else "never slower",
                other >= wanted * own,
            )


def at_scale() -> Iterator[Row]:
    work = "Q/Hampel, 100,000 laboratories in duplicate"
    program = "from benchmarks.estimators import q_hampel, results; q_hampel(results(100_000, 2))"
    megabytes = peak_memory([sys.executable, "-c", program]) / 1e6
    yield Row(work, f"{megabytes:.0f} MB, whole process", f"under {MOST_MEGABYTES} MB", megabytes < MOST_MEGABYTES)
    tables = results(10_000, 2), results(100_000, 2)
    turns = [[best_time(q_hampel, table, repeats=1, least=0.2) for table in tables] for _ in range(7)]
    small, large = map(min, zip(*turns, strict=True))
    measured = f"{duration(large)} against {duration(small)}: {large / small:.1f} times"
    yield Row(work, measured, f"at most {MOST_GROWTH} times the time for 10,000", large <= MOST_GROWTH * small)
    seconds = best_time(major_modes, results(2000).ravel())
    yield Row("`major_modes`, 2,000 results", duration(seconds), "under 1 ms", seconds < 1e-3)


def main() -> int:
    try:
        peer = importlib.import_module("pt13528.robust")
    except ModuleNotFoundError:
        print("This benchmark needs its peer: pip install pt13528", file=sys.stderr)
        return 2
    return 0 if report([*against_peer(peer), *at_scale()]) else 1


if __name__ == "__main__":
    sys.exit(main())
