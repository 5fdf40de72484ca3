import io
import zipfile

import pytest

from evaluation import InputError, read_round
from evaluation.folder import files
from evaluation.folder.writing import round_files
from tests.evaluation.builders import SETTINGS, problem_of, read_files, round_bytes, write_folder


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def read_zip(folder, data):
    (folder / "round.zip").write_bytes(data)
    return read_round(folder / "round.zip")


def test_only_the_settings_and_the_measurands_are_needed():
    round = read_files(results=None, techniques=None)
    assert (round.code, len(round.measurands), len(round.results)) == ("R1", 2, 0)


@pytest.mark.parametrize(("table", "file"), [("round", "round.toml"), ("measurands", "measurands.csv")])
def test_a_missing_file_is_named(table, file):
    assert str(problem_of(read_files, **{table: None})).startswith(f"{file}: This file is missing")


def test_a_missing_folder_is_named(tmp_path):
    assert problem_of(read_round, tmp_path / "nowhere").file == str(tmp_path / "nowhere")


@pytest.mark.parametrize("name", ["Results.CSV", "results.tsv"])
def test_file_names_may_differ_in_case_and_ending(tmp_path, name):
    (write_folder(tmp_path) / "results.csv").rename(tmp_path / name)
    assert len(read_round(tmp_path).results) == 3


@pytest.mark.parametrize("name", ["results.xlsm", "results.csv.txt", "results.csv.csv", "results (1).csv"])
def test_a_table_under_a_name_that_is_not_read_is_not_passed_over(tmp_path, name):
    (write_folder(tmp_path, results=None) / name).write_text("participant,measurand,value\n")
    assert problem_of(read_round, tmp_path).file == name
    assert problem_of(read_zip, tmp_path, zipped(round_bytes(results=None) | {name: b""})).file == name
    assert len(read_round(write_folder(tmp_path)).results) == 3


def test_two_files_for_one_table_are_refused(tmp_path):
    (write_folder(tmp_path) / "results.tsv").write_text("")
    assert "Keep only one" in problem_of(read_round, tmp_path).message


@pytest.mark.parametrize("home", ["", "Runde März/", "a\\b\\"])
def test_a_zip_reads_as_its_folder(tmp_path, home):
    members = {home + name: data for name, data in round_bytes().items()}
    members |= {"__MACOSX/._round.toml": b"\0", home + "published/measurands.csv": b"x"}
    assert round_files(read_zip(tmp_path, zipped(members))) == round_files(read_files())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"participant,measurand", "nor a readable zip"),
        (zipped({"results.csv": b""}), "has 0"),
        (zipped({"a/round.toml": b"", "b/round.toml": b""}), "has 2"),
    ],
    ids=["no zip", "no round", "two rounds"],
)
def test_a_zip_must_hold_one_round(tmp_path, data, cause):
    assert cause in problem_of(read_zip, tmp_path, data).message


def test_a_zip_with_a_password_says_so(tmp_path):
    data = bytearray(zipped(round_bytes()))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    assert "password" in problem_of(read_zip, tmp_path, data).message


def test_a_zip_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_UNPACKED_BYTES", 2**20)
    assert "more than 1 MB" in problem_of(read_zip, tmp_path, zipped(round_bytes(results=" " * 2**20))).message


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_zip_never_gives_other_content(method):
    data, refused = zipped({"round.toml": SETTINGS}, method), 0
    for at in range(len(data)):
        damaged = data[:at] + bytes([data[at] ^ 0x81]) + data[at + 1 :]
        try:
            assert files.unzip_files(io.BytesIO(damaged), "round.zip") == {"round.toml": SETTINGS.encode()}
        except InputError:
            refused += 1
    assert refused > len(data) / 2


@pytest.mark.parametrize(
    "data",
    [SETTINGS.encode("utf-8-sig"), SETTINGS.replace("\n", "\r\n").encode("utf-16"), SETTINGS.replace(" ", "\xa0")],
)
def test_settings_as_editors_save_them(data):
    assert round_files(read_files(round=data)) == round_files(read_files())


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        (SETTINGS.replace('"R1"', "“R1”"), 2, "straight quotation marks"),
        (SETTINGS.replace("= 1", "= 2"), 1, "reads format 1"),
        (SETTINGS.replace("= 1", "= " + "1" * 5000), None, "not valid TOML"),
        (SETTINGS.replace("iso13528", "own"), 5, "not a scheme"),
        (SETTINGS.replace('code = "R1"\n', ""), None, "code is missing"),
        (SETTINGS + "sorce = 'x'\n", 6, 'Did you mean "source"'),
        (SETTINGS + "min_results = 3\n", 6, "below the line [options]"),
        (SETTINGS + "decimal_mark = ';'\n", 6, "decimal_mark must be"),
        (SETTINGS + "[options]\nmax_spread = 0,3\n", 7, "decimal point"),
        (SETTINGS + "[options]\nmin_results = 0\n", 7, "whole number"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_bad_settings_are_refused_at_their_line(text, row, cause):
    problem = problem_of(read_files, round=text)
    assert (problem.file, problem.row) == ("round.toml", row)
    assert cause in problem.message


def test_the_settings_may_state_the_decimal_mark():
    results = "participant;measurand;value\n1;Fe;1,234\n"
    assert "ambiguous" in problem_of(read_files, results=results).message
    assert read_files(round=SETTINGS + 'decimal_mark = ","', results=results).results["value"].tolist() == ["1.234"]


def test_results_must_name_their_participants():
    assert "no column for: participant" in problem_of(read_files, results="measurand,value\nFe,1\n").message


def test_measurands_with_no_sample_hold_for_each_sample_unless_they_have_reference_values():
    results = "sample,participant,measurand,value\nS10,1,Fe,1\nS2,1,Fe,2\ns2,2,Fe,3\n"
    round = read_files(measurands="measurand,unit\nFe,%\n", results=results)
    assert [measurand.key for measurand in round.measurands] == [("S2", "Fe"), ("S10", "Fe")]
    assert round.results["sample"].tolist() == ["S10", "S2", "S2"]
    assert "whose reference values" in problem_of(read_files, results=results).message
