import math

import pytest

from evaluation import Decision
from tests.evaluation.builders import FIXED, TEN, evaluate_iron


def test_counts_take_in_blunders_and_outliers_but_not_censored_results():
    values = [10, 10.5, 10.6, 10.1, 9.9, 5000, "<20"]
    rows = [{"participant": "A", "technique": at, "value": x, "uncertainty": 1} for at, x in enumerate(values)]
    reference = TEN | {"reference_sd": "0.1", "reference_n": "100"}
    evaluated = evaluate_iron(rows, FIXED, decisions=[Decision("A", "Fe", "excluded", "Late", "0")], **reference)
    expected = {"results": 7, "scored": 6, "z_below_3": 4, "z_3_or_more": 2, "z_prime_below_3": 0}
    expected |= {"zeta_below_3": 5, "zeta_3_or_more": 1, "acceptable": 3, "warning": 1, "action": 2}
    assert evaluated.participants.loc[0, list(expected)].to_dict() == expected


def test_ssz_critical_is_the_0_975_quantile():
    rows = [{"participant": "A", "technique": at, "value": 10} for at in range(10)] + [10, "<20"]
    critical = evaluate_iron(rows, **TEN).participants.set_index("participant")["ssz_critical"]
    assert critical[["A", "11"]].tolist() == pytest.approx([20.483, 5.024], abs=5e-4)
    assert math.isnan(critical["12"])


def test_participants_come_in_natural_order():
    evaluated = evaluate_iron([{"participant": code, "value": 10} for code in ("K10", "10", "k9", "9")])
    assert evaluated.participants["participant"].tolist() == ["9", "10", "k9", "K10"]
    assert evaluated.scores["participant"].tolist() == ["9", "10", "k9", "K10"]
