"""The whole sandy-soil report, against matplotlib drawing as many 40-point error-bar figures."""

import io
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from pypdf import PdfReader

from benchmarks.measuring import Row, duration, peak_memory, report
from ptportal.examples import SANDY_SOIL


def draw(count: int) -> float:
    random, start = np.random.default_rng(1), time.perf_counter()
    for _ in range(count):
        figure = Figure(figsize=(7, 3))
        figure.subplots().errorbar(range(40), np.sort(random.normal(10, 1, 40)), random.random(40), fmt="o")
        figure.savefig(io.BytesIO(), format="svg")
    return time.perf_counter() - start


def rows(out: Path) -> Iterator[Row]:
    start = time.perf_counter()
    peak = peak_memory([sys.executable, "-m", "ptportal", "evaluate", SANDY_SOIL, "--out", out, "--report"])
    ours = time.perf_counter() - start
    pages = PdfReader(out / "report.pdf").pages
    figures = len(set(re.findall(r"Figure\s(\d+):", " ".join(page.extract_text() for page in pages))))
    theirs = draw(figures)
    measured = f"{ours / theirs:.2f} × matplotlib ({duration(ours)} against {duration(theirs)}); {peak / 1e6:.0f} MB"
    work = f"`evaluate --report`, {len(pages)} pages with {figures} figures"
    yield Row(work, measured, "at most 0.5 ×; under 1 GB", ours <= theirs / 2 and peak < 1e9)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not report(rows(Path(scratch))))
