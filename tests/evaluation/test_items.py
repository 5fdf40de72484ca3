import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from evaluation import ItemReading, Term, algorithm_s, anova, evaluate, homogeneity, read_round, stability, write_round
from evaluation.estimators.anova import Groups, bartlett
from evaluation.estimators.line import fit_line
from tests.evaluation.builders import FIXED, SEEDED, TEN, evaluate_iron, iron_round, problem_of, read_files

GROUPS = st.lists(st.lists(st.integers(0, 500), min_size=2, max_size=5, unique=True), min_size=2, max_size=8)


def readings(items, at=lambda number: "", study="bottles"):
    return tuple(
        ItemReading(study, "", "Fe", str(number), str(replicate), str(value), str(at(number)))
        for number, values in enumerate(items)
        for replicate, value in enumerate(values, 1)
    )


@SEEDED
@given(GROUPS)
def test_unbalanced_anova_and_bartlett_agree_with_scipy_also_far_from_zero(groups):
    shifted = [[value + 1e9 for value in group] for group in groups]
    floats = [np.array(group, float) for group in groups]
    assert anova(shifted).f == pytest.approx(stats.f_oneway(*floats).statistic, rel=1e-5, abs=1e-9)
    assert bartlett(Groups.of(groups), 0.05).statistic == pytest.approx(stats.bartlett(*floats).statistic, abs=1e-9)


def test_a_line_agrees_with_scipy():
    xs, ys = [0, 0, 30, 90, 180], [10.1, 9.9, 9.95, 9.8, 9.6]
    ours, theirs = fit_line(xs, ys), stats.linregress(xs, ys)
    assert (ours.slope, ours.slope_u, ours.trend) == (
        pytest.approx(theirs.slope),
        pytest.approx(theirs.stderr),
        theirs.pvalue < 0.05,
    )


def test_duplicates_get_the_expanded_criterion_with_the_tabled_factors():
    row = homogeneity(
        readings([[10 + step / 20, 10.1 + step / 20] for step in range(10)], at=lambda number: number), sigma=0.4
    )
    assert (row["verdict"], row["expanded_verdict"], row["trend"]) == ("not homogeneous", "homogeneous", "trend")
    assert row["expanded_limit"] ** 2 == pytest.approx(1.88 * 0.12**2 + 1.01 * 0.005, rel=1e-3)
    assert row["cochran_limit"] == pytest.approx(0.602, abs=1e-3)


@pytest.mark.parametrize(
    ("items", "note"),
    [
        ([[1, 2]], "One item"),
        ([[1], [2], [3]], "single reading"),
        ([[0.1] * 3] * 4, "do not vary"),
        ([[-1, 1], [1, -1]], "mean is zero"),
    ],
)
def test_what_cannot_be_computed_is_said(items, note):
    row = homogeneity(readings(items), sigma=1)
    assert note in row["note"]
    assert not [name for name, cell in row.items() if isinstance(cell, float) and not math.isfinite(cell)]


def test_stability_starts_from_day_0_or_else_from_the_homogeneity_mean():
    dated = readings([[10.0, 10.2], [10.0, 9.9], [9.7, 9.8]], at=lambda number: 30 * number)
    row = stability(dated, before=99, sigma=0.5, shelf_life=365)
    assert (row["difference"], row["verdict"]) == (pytest.approx(0.25), "not stable")
    assert row["u_stab"] == pytest.approx(
        365 * stats.linregress([0, 0, 30, 30, 60, 60], [10, 10.2, 10, 9.9, 9.7, 9.8]).stderr
    )
    assert stability(readings([[10.06, 10.06]]), before=10, sigma=0.2)["verdict"] == "stable"
    assert "day 0" in stability(readings([[10]]))["note"]


UNEVEN = readings([[9.8, 9.82], [10.0, 10.02], [10.2, 10.18]])


def checked(options, homogeneity=UNEVEN, **reference):
    round = iron_round(["10.5"], FIXED | options, **TEN | {"reference_u": "0.03"} | reference)
    return evaluate(replace(round, homogeneity=homogeneity, budget=(Term("", "Fe", "transport", "1", "A trial"),)))


def test_failing_items_give_a_warning_and_widen_the_uncertainty_only_on_request():
    plain, added = checked({}), checked({"item_uncertainty": "add"})
    assert "differ by more than 0.3σ" in plain.measurands["warning"][0]
    assert plain.measurands["assigned_u"][0] == 0.03
    expected = math.hypot(0.03, added.homogeneity["u_bb_percent"][0] / 10, 0.1)
    assert added.scores["z_prime"][0] == pytest.approx(0.5 / math.hypot(0.2, expected))
    assert added.tables["uncertainty"]["share_percent"].sum() == pytest.approx(100)


def test_a_providers_standard_deviation_covers_the_items():
    row = checked({"item_uncertainty": "add"}, reference_sd="0.3").measurands.iloc[0]
    assert (row["assigned_u"], "taken to cover" in row["note"]) == (0.03, True)


def test_readings_on_an_instruments_own_scale_get_the_same_verdict():
    counts = tuple(reading._replace(value=str(float(reading.value) / 1000)) for reading in UNEVEN)
    row = checked({}, counts).homogeneity.iloc[0]
    assert (row["verdict"], "scaled" in row["note"]) == ("not homogeneous", True)


def test_replicates_give_precision_and_mandels_statistics_in_any_scheme():
    sets = [[10.0, 10.2], [10.4, 10.8], [9.9, 10.0], [10.1, 10.2], [10.3, 10.5]]
    rows = [
        {"participant": code, "replicate": at, "value": value}
        for code, pair in enumerate(sets)
        for at, value in enumerate(pair)
    ]
    evaluated, means, spreads = evaluate_iron(rows), np.mean(sets, axis=1), np.std(sets, axis=1, ddof=1)
    row, pooled = evaluated.tables["precision"].iloc[0], math.sqrt((spreads**2).mean())
    assert row["s_repeatability"] == evaluated.measurands["repeatability_sd"][0] == pytest.approx(pooled)
    assert row["s_reproducibility"] == pytest.approx(math.sqrt(means.var(ddof=1) + pooled**2 / 2))
    assert list(evaluated.scores["mandel_h"]) == pytest.approx(stats.zscore(means, ddof=1))
    assert list(evaluated.scores["mandel_k"]) == pytest.approx(spreads / pooled)


@pytest.mark.parametrize("freedom", [1, 2, 5])
def test_algorithm_s_is_consistent_and_robust(freedom):
    spreads = np.random.default_rng(1).normal(0, 2, (20_000, freedom + 1)).std(axis=1, ddof=1)
    assert algorithm_s(spreads, freedom) == pytest.approx(2, rel=0.015)
    spreads[:1000] = 1e9
    assert algorithm_s(spreads, freedom) < 2.3


LONG = "study,measurand,item,position,replicate,value\nA,Fe,1,5,1,10.1\nA,Fe,1,5,2,10.2\nA,Fe,2,6,1,9.9\n"


@pytest.mark.parametrize(
    "text",
    [
        "Study;Element;Bottle;Position;Rep 1;Rep 2\nA;iron;1;5;10,1;10,2\nA;FE;02;6;9,9;\n",
        "study,item,position,replicate,Fe (g/kg)\nA,1,5,1,0.0101\nA,1,5,2,0.0102\nA,2,6,1,0.0099\n",
        "study,measurand,item,position,value\nA,Fe,1,5,10.1\na,Fe,1,5,10.2\nA,Fe,2,6,9.9\n",
    ],
)
def test_readings_may_be_long_or_wide(text):
    assert read_files(homogeneity=text).homogeneity == read_files(homogeneity=LONG).homogeneity


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"homogeneity": LONG + "A,Fe,2,6,1,9.8\n"}, "already in row 4"),
        ({"homogeneity": LONG + "A,Fe,3,7,1,<5\n"}, "not limits"),
        ({"homogeneity": LONG + "A,Fe,,7,1,5\n"}, "item is missing"),
        ({"stability": "measurand,item,value,days\nFe,1,10,-3\n"}, "cannot be negative"),
        ({"budget": "measurand,term,u_percent\nFe,area,-1\n"}, "not a percentage"),
        ({"budget": "measurand,term,u_percent\nFe,area,1\nFe,Area,2 %\n"}, "already in row 2"),
        ({"results": "participant,measurand,value,sample mass\n1,Fe,10,a spoonful\n"}, "not a number"),
    ],
)
def test_a_bad_row_is_named(files, cause):
    assert cause in problem_of(read_files, **files).message


def test_studies_budget_and_procedures_are_written_as_they_were_read(tmp_path):
    round = read_files(
        homogeneity=LONG,
        stability="measurand,item,value,days\nFe,1,10,0\n",
        budget="measurand,term,u_percent,source\nFe,area,1.5,=Table 4\n",
        results="participant,measurand,value,Sample mass "
        "(mg),Pretreatment,Calibration\n1,Fe,10,250,Fusion,Isotope dilution\n",
    )
    write_round(round, tmp_path)
    again = read_round(tmp_path)
    assert (again.homogeneity, again.stability, again.budget) == (round.homogeneity, round.stability, round.budget)
    assert list(again.results.loc[0, ["sample_mass", "preparation", "calibration"]]) == [
        "0.250",
        "Fusion",
        "Isotope dilution",
    ]
