"""How reading an upload grows with its rows, and how quickly one past a limit is refused."""

import io
import math
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Row, best_time, duration, peak_memory, report
from benchmarks.rounds import synthetic_round
from evaluation import Round
from evaluation.tables.plausibility import warn_of_implausible
from evaluation.tables.results import Expectation, read_results, results_table
from evaluation.tables.workbooks.writing import Sheet, workbook_bytes
from evaluation.tables.writing import frame_csv

COLUMNS = ["participant", "measurand", "technique", "value", "uncertainty"]
REFUSE = """
import sys, time, pathlib, evaluation.tables.results as results, evaluation.tables.workbooks.reading
data, start = pathlib.Path(sys.argv[1]).read_bytes(), time.perf_counter()
try: results.results_table(data, "upload")
except ValueError: print(time.perf_counter() - start)
"""


def saved(round: Round, form: str) -> bytes:
    if form == "xlsx":
        return workbook_bytes([Sheet("Results", COLUMNS, round.results[COLUMNS].to_numpy().tolist())])
    text = "".join(frame_csv(round.results[COLUMNS]))
    return (text.replace(",", ";").replace(".", ",") if "commas" in form else text).encode()


def read(data: bytes, round: Round) -> None:
    reading = read_results(results_table(data, "upload", None, round.measurands), Expectation(round.measurands))
    warn_of_implausible(reading, round.measurands)
    reading.results()


def with_sheet(workbook: bytes, old: bytes, new: bytes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new + old))
    return file.getvalue()


def rows(scratch: Path) -> Iterator[Row]:
    small, large = synthetic_round(200, 100), synthetic_round(2000, 100)
    for form in ("CSV", "CSV with decimal commas", "xlsx"):
        files, short, long = (saved(small, form), saved(large, form)), math.inf, math.inf
        # By turns and for equally long, so that a machine whose speed drifts treats both alike.
        for _ in range(3):
            long = min(long, best_time(read, files[1], large, repeats=1))
            short = min(short, best_time(read, files[0], small, repeats=1, least=long))
        measured = f"{long / short:.1f} times ({duration(long)} against {duration(short)})"
        yield Row(f"{form}, 200,000 rows against 20,000", measured, "at most 12 times", long <= 12 * short)
    too_long, tiny = synthetic_round(2100, 100), saved(synthetic_round(2, 2), "xlsx")
    oversized = {
        "CSV of 210,000 rows": saved(too_long, "CSV"),
        "CSV of 20 MB in short rows": b"measurand,value\n" + b"Fe,1\n" * 4_000_000,
        "xlsx of 210,000 rows": saved(too_long, "xlsx"),
        "xlsx with one distant cell": with_sheet(
            tiny, b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
        ),
        "xlsx that unpacks to 190 MB of empty rows": with_sheet(tiny, b"</sheetData>", b"<row/>" * 33_000_000),
    }
    for work, data in oversized.items():
        scratch.write_bytes(data)
        command = [sys.executable, "-c", REFUSE, str(scratch)]
        seconds, peak = float(subprocess.check_output(command)), peak_memory(command)
        measured = f"{duration(seconds)}; {peak / 1e6:.0f} MB, whole process"
        yield Row(f"Refusing: {work}", measured, "2 s; 300 MB", seconds < 2 and peak < 3e8)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not report(rows(Path(folder, "upload"))))
