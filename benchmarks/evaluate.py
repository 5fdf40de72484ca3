"""`ptportal evaluate` on 2,000 participants × 500 measurands, against pandas reading and writing the same tables."""

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.measuring import Row, duration, peak_memory, report
from benchmarks.rounds import synthetic_round
from evaluation import write_round
from evaluation.schemes.presets import SCHEMES


def rows(folder: Path) -> Iterator[Row]:
    for scheme in list(SCHEMES)[:3]:
        write_round(synthetic_round(2000, 500, scheme), folder / "round")
        start = time.perf_counter()
        peak = peak_memory([sys.executable, "-m", "ptportal", "evaluate", folder / "round", "--out", folder / "out"])
        ours = time.perf_counter() - start
        scores = pd.read_csv(folder / "out" / "scores.csv", low_memory=False)
        start = time.perf_counter()
        pd.read_csv(folder / "round" / "results.csv", low_memory=False)
        scores.to_csv(folder / "scores.csv", index=False)
        theirs = time.perf_counter() - start
        measured = f"{ours / theirs:.2f} × pandas ({duration(ours)} against {duration(theirs)}); {peak / 1e9:.2f} GB"
        yield Row(f"`evaluate`, {scheme}", measured, "at most 2.5 ×; under 2 GB", ours <= 2.5 * theirs and peak < 2e9)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not report(rows(Path(scratch))))
