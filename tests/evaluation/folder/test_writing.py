from dataclasses import replace

import pytest
from pandas.testing import assert_frame_equal

from evaluation import read_round, write_round
from tests.evaluation.builders import EXAMPLE, SETTINGS, read_files, write_folder

AWKWARD = {
    "round": SETTINGS.replace("Metals", r"Métaux \"7\" \\ 🧪") + "exact_names = true\n[options]\nmax_spread = 1e-5\n",
    "measurands": "sample;measurand;unit;reference_value;density\nA;CO;mg/L;1.234;0.998\nB;Co;%;1e-20;\n",
    "techniques": 'technique;name;group\n1,2;"=cmd; ""x""";-\n',
    "results": (
        "sample;participant;measurand;technique;replicate;value;expanded_uncertainty;k;unit;remark\n"
        "A;007;CO;1,2;1;1.234;0.1;3;;=1+1\nA;007;CO;1,2;2;-1.50;;;µg/L;''5\n"
        "A;@x;CO;;;n.d.;;;;a, b\nA;+1;CO;;;<1e20;;;;\n"
    ),
    "decisions": "sample;participant;measurand;flag;reason\nA;007;CO;excluded;- late, wet\n",
}


@pytest.mark.parametrize(
    "read",
    [lambda: read_round(EXAMPLE), lambda: read_files(**AWKWARD), lambda: read_files(results=None, techniques=None)],
    ids=["sandy soil", "awkward", "no results"],
)
def test_a_written_round_reads_back_the_same(read, tmp_path):
    round = read()
    write_round(round, tmp_path / "new")
    again = read_round(tmp_path / "new")
    assert_frame_equal(again.results, round.results)
    assert vars(again) | {"results": None} == vars(round) | {"results": None}


def test_no_table_of_an_earlier_round_is_left(tmp_path):
    (write_folder(tmp_path) / "results.csv").rename(tmp_path / "Results.tsv")
    (tmp_path / "notes.txt").write_text("mine")
    write_round(replace(read_files(), techniques=()), tmp_path)
    assert {file.name for file in tmp_path.iterdir()} == {"round.toml", "measurands.csv", "results.csv", "notes.txt"}
