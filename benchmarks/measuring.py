"""Timing, peak memory and the table that every benchmark prints."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

# A child's peak starts at its parent's size, so a small interpreter stands between this process and the work.
_WATCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def best_time(function: Callable[..., object], *arguments: object, repeats: int = 5, least: float = 0.02) -> float:
    """Seconds for one call: the best of `repeats` batches, each of which runs for at least `least` seconds."""
    best = float("inf")
    for _ in range(repeats):
        calls, elapsed, start = 0, 0.0, time.perf_counter()
        while not calls or elapsed < least:
            function(*arguments)
            calls, elapsed = calls + 1, time.perf_counter() - start
        best = min(best, elapsed / calls)
    return best


def peak_memory(command: Sequence[str | os.PathLike[str]]) -> int:
    """The most resident bytes that a child process running `command` holds, its interpreter included."""
    watched = subprocess.run([sys.executable, "-c", _WATCHER, *command], check=True, stdout=subprocess.PIPE)
    return int(watched.stdout) * (1 if sys.platform == "darwin" else 1024)


def duration(seconds: float) -> str:
    """Three digits in the unit that suits."""
    unit, size = ("s", 1) if seconds >= 0.9995 else ("ms", 1e-3) if seconds >= 0.9995e-3 else ("µs", 1e-6)
    return f"{seconds / size:.3g} {unit}"


def report(rows: Iterable[tuple[str, str, str, bool]]) -> bool:
    """Print the rows as a Markdown table, and say whether every target was met."""
    print("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |")
    all_met = True
    for work, measured, target, met in rows:
        print(f"| {work} | {measured} | {target} | {'yes' if met else 'no'} |", flush=True)
        all_met = all_met and met
    return all_met
