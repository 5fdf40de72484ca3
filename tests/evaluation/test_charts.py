from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.planted import planted_round
from evaluation import Measurand, evaluate
from evaluation.charts.measurand import measurand_charts
from evaluation.charts.overview import reference_charts, sigma_charts
from evaluation.charts.participant import quadrant_chart, scores_chart
from evaluation.charts.participants import box_charts, signal_maps
from evaluation.charts.youden import in_several_samples, youden_charts
from evaluation.explanation import reasons, workings
from evaluation.outcome import Outcome
from tests.evaluation.builders import FIXED, SEEDED, TEN, evaluate_iron, iron_round

SVG = "{http://www.w3.org/2000/svg}"
VALUES = ["9.8", "9.9", "10.0", "10.1", "10.3", "10400"]


def iron(*arguments, **keywords):
    outcome = Outcome.of(evaluate_iron(*arguments, **keywords))
    return outcome.subjects["", "Fe"], outcome.tables["scores"]


def tips(chart):
    return [title.text for title in ElementTree.fromstring(chart.svg).iter(f"{SVG}title")]


def test_every_result_has_a_tooltip_and_a_row_and_a_blunder_is_marked():
    for chart in measurand_charts(*iron(VALUES, FIXED, **TEN), own={"2"}):
        assert [row[2] for row in chart.rows] == VALUES
        assert len(set(tips(chart))) == len(VALUES)
        assert ("Off the scale" in chart.svg, "Yours" in chart.svg) == (True, True)
    assert "10400 blunder" in chart.svg


def test_a_point_lies_where_its_value_says():
    chart = measurand_charts(*iron(["9.6", "10", "10.4"], FIXED, **TEN))[-1]
    points = [path for path in ElementTree.fromstring(chart.svg).iter(f"{SVG}path") if len(path)]
    low, middle, high = (float(path.get("d").split()[1].split("m")[0]) for path in points)
    assert low - middle == pytest.approx(middle - high, abs=0.15)
    assert low > high


def test_a_name_stays_text():
    subject, scores = iron([{"participant": "<script>&", "value": 10}], FIXED, **TEN)
    assert "Participant: <script>&" in tips(measurand_charts(subject, scores)[0])[0]


@SEEDED
@given(
    st.lists(st.sampled_from([0, 10, 10, -3, 1e15, 1e-12, 9.9, 10.3, 250]), max_size=9),
    st.sampled_from(["iso13528", "fitness-for-purpose", "iso20612"]),
    st.sampled_from([{}, TEN, {"reference_value": "-2"}, {"reference_value": "0"}]),
)
def test_any_results_give_well_formed_charts_and_explanations(values, scheme, reference):
    rows = [{"value": value, "uncertainty": abs(value) / 9} for value in values]
    outcome = Outcome.of(evaluate_iron(rows, FIXED | {"min_results": 2}, scheme=scheme, **reference))
    (subject,), scores = outcome.subjects.values(), outcome.tables["scores"]
    charts = [*measurand_charts(subject, scores), scores_chart(scores), quadrant_chart("1", scores, ())]
    charts += [*box_charts(outcome.by_participant()), *signal_maps(outcome.by_participant(), [subject])]
    for chart in filter(None, [*charts, *reference_charts(outcome)]):
        assert ElementTree.fromstring(chart.svg).tag == f"{SVG}svg"
        assert "nan" not in chart.svg
    assert all(reasons(row, subject) and (workings(row, subject) or not row["signal"]) for row in scores)


def first_youden_charts(round):
    outcome = Outcome.of(evaluate(round))
    samples, scores = in_several_samples(outcome.subjects.values())[0], outcome.by_measurand("scores")
    return samples, youden_charts(samples, [scores[sample.definition.key] for sample in samples])


def test_two_samples_give_a_youden_plot():
    samples, (chart,) = first_youden_charts(planted_round(1)[0])
    assert (chart.title, len(chart.rows)) == ("Youden plot of Mg in A and B", samples[0].row["results"])


def test_participants_with_different_samples_share_one_youden_plot_of_scores():
    levels = {"A": 40, "B": 10, "C": 20, "D": 30}
    rows = [
        {"sample": sample, "participant": code, "value": levels[sample] + code / 10}
        for code, samples in enumerate(("AB", "AC", "DB", "DC"), 1)
        for sample in samples
    ]
    measurands = tuple(Measurand("Fe", "mg/kg", name, reference_value=str(level)) for name, level in levels.items())
    measurands = tuple(replace(measurand, reference_status="stated") for measurand in measurands)
    _samples, (chart,) = first_youden_charts(replace(iron_round(rows, FIXED), measurands=measurands))
    assert (chart.title, sorted(chart.rows)[0]) == ("Youden plot of Fe", ("1", "", "0.5 in B", "0.5 in A"))
    assert len(chart.rows) == 4


def test_a_limit_stands_among_the_sorted_results():
    subject, scores = iron([*VALUES, "<0.5", "n.d."], FIXED, **TEN)
    chart = measurand_charts(subject, scores, {"7"})[-1]
    assert [row[2] for row in chart.rows] == ["<0.5", *VALUES]
    assert "Only a limit" in chart.svg


def test_a_variance_function_is_drawn():
    levels = {"A": 1, "B": 10, "C": 100, "D": 1000}
    rows = [
        {"sample": sample, "participant": code, "value": level * (1 + (code - 7) / 100)}
        for sample, level in levels.items()
        for code in range(15)
    ]
    round = iron_round(rows, {"sigma_rule": "variance-function"}, scheme="iso20612")
    round = replace(round, measurands=tuple(Measurand("Fe", "mg/kg", sample) for sample in levels))
    chart = sigma_charts(list(Outcome.of(evaluate(round)).subjects.values()))[-1]
    assert (chart.title, len(chart.rows)) == ("Variance function of Fe", 4)


def test_a_score_is_worked_out_with_its_own_numbers():
    subject, scores = iron([{"value": "10.5", "uncertainty": "0.1"}], FIXED, reference_u="0.15", **TEN)
    first = workings(scores[0], subject)[0]
    assert (first.symbol, first.numbers, first.result) == ("z′", "(10.5 − 10) / √(0.2² + 0.15²)", "2.0")
    assert "is above 0.3σ = 0.0600" in dict(reasons(scores[0], subject))["Why this score?"]
