import shutil
from datetime import date

from ptportal.cli import main
from ptportal.examples import EXAMPLES_DIR, example_folders


def test_every_example_round_agrees_with_its_report(tmp_path, capsys):
    assert main(["validate", "--out", str(tmp_path / "record.md")]) == 0
    assert capsys.readouterr().out.count(" 0 are wrong") == len(example_folders()) + 1
    record = (tmp_path / "record.md").read_text("utf-8")
    assert str(date.today().year) in record
    assert "## PTXRFIAEA14" in record


def test_a_wrong_figure_fails_until_its_cause_is_given(tmp_path, capsys):
    folder = shutil.copytree(EXAMPLES_DIR / "iso20612-cadmium", tmp_path / "round")
    (folder / "published" / "measurands.csv").write_text("measurand,consensus\nCd,45.0\n")
    assert main(["validate", str(folder)]) == 1
    assert "WRONG: measurands, Cd, consensus: published 45.0" in capsys.readouterr().out
    (folder / "published" / "differences.csv").write_text("table,row,column,cause\nmeasurands,Cd,consensus,Misprint\n")
    assert main(["validate", str(folder), "--out", str(tmp_path / "record.md")]) == 0
    assert "| 45.0 | 44.7072 | Misprint |" in (tmp_path / "record.md").read_text("utf-8")
