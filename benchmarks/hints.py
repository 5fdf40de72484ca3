"""How often the hints find a planted fault, and how often they accuse a faultless laboratory."""

import sys
from collections.abc import Iterator

from benchmarks.measuring import Row, report
from benchmarks.planted import tally

NAMES = {"unit": "Unit slips found", "factor": "Common factors found", "swap": "Swaps found"}


def rows() -> Iterator[Row]:
    counts = tally(range(1000, 1200))
    for fault, planted in counts.planted.items():
        rate = counts.rate(fault)
        measured = f"{100 * rate:.1f} % of {planted:,} laboratories"
        if fault in NAMES:
            yield Row(NAMES[fault], measured, "at least 90 %", rate >= 0.9)
        else:
            yield Row("Faultless, but given one of those hints", measured, "at most 2 %", rate <= 0.02)


if __name__ == "__main__":
    sys.exit(not report(rows()))
