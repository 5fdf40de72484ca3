import shutil
import subprocess
import sys

import pytest

from evaluation.published import compare_published
from ptportal.cli import main
from tests.evaluation.builders import EXAMPLE, FILES, write_folder


def evaluate_into(out, folder):
    return main(["evaluate", str(folder), "--out", str(out)])


@pytest.mark.parametrize("as_zip", [False, True])
def test_evaluate_writes_the_published_figures(tmp_path, capsys, as_zip):
    source = shutil.make_archive(tmp_path / "round", "zip", EXAMPLE.parent, EXAMPLE.name) if as_zip else EXAMPLE
    assert evaluate_into(tmp_path / "out", source) == 0
    assert "1455 results from 70 participants" in capsys.readouterr().out
    assert compare_published(EXAMPLE, tmp_path / "out").wrong == ()


def test_bad_input_exits_2_with_file_row_and_cause_and_loads_no_django(tmp_path):
    folder = write_folder(tmp_path / "round", results=FILES["results.csv"].replace("9.5", "lost"))
    code = "import sys; from ptportal.cli import main; code = main(); print('django' in sys.modules); sys.exit(code)"
    command = [sys.executable, "-c", code, "evaluate", folder, "--out", tmp_path / "out"]
    done = subprocess.run(command, cwd=EXAMPLE.parents[2], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (2, "False\n")
    assert done.stderr == 'results.csv, row 3, value (cell D3): "lost" is not a number.\n'
    assert not (tmp_path / "out").exists()


def test_warnings_are_printed_and_do_not_stop_it(tmp_path, capsys):
    folder = write_folder(tmp_path / "round", results=FILES["results.csv"].replace("9.5", "n/a"))
    assert evaluate_into(tmp_path / "out", folder) == 0
    assert capsys.readouterr().err.startswith("Warning: results.csv, row 3")


def test_the_round_folder_is_never_overwritten(tmp_path, capsys):
    assert evaluate_into(tmp_path, write_folder(tmp_path)) == 2
    assert "Choose another --out" in capsys.readouterr().err
    assert (tmp_path / "measurands.csv").read_text("utf-8") == FILES["measurands.csv"]


def test_an_output_folder_that_cannot_be_made_exits_2(tmp_path, capsys):
    (tmp_path / "out").write_text("")
    assert evaluate_into(tmp_path / "out", write_folder(tmp_path / "round")) == 2
    assert "cannot be written" in capsys.readouterr().err
