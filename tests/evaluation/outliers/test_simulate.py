import numpy as np
import pytest
from scipy import stats

from evaluation.outliers import limits, simulate
from evaluation.outliers.checking import COLUMNS
from evaluation.outliers.draws import GrowingSamples, Tally


@pytest.mark.parametrize("n", [4, 7, 8, 11, 14, 40])
def test_running_statistics_are_those_of_the_whole_samples(n):
    values = np.random.default_rng(n).normal(size=(n, 50))
    samples = GrowingSamples(50)
    for row in values:
        samples.add(row)
    values.sort(axis=0)
    close = np.testing.assert_allclose
    close(samples.kurtosis(), stats.kurtosis(values, fisher=False))
    close(samples.skewness(), [stats.skew(values), -stats.skew(values)])
    close(samples.range(), np.ptp(values, axis=0) / values.std(axis=0, ddof=1))
    close(samples.dixon()[::-1].T, [limits.dixon_ratios(column) for column in values.T])
    close(
        samples.pair(), np.array([values[:-2].var(axis=0), values[2:].var(axis=0)]) * (n - 2) / n / values.var(axis=0)
    )


def test_tally_gives_the_quantiles_of_its_draws():
    draws = np.random.default_rng(1).normal(size=400_000)
    tally = Tally()
    tally.add(draws)
    assert tally.quantile(0.95) == pytest.approx(np.quantile(draws, 0.95), rel=2e-4)
    expected = np.sqrt(0.95 * 0.05 / len(draws)) / stats.norm.pdf(1.645) / 1.645
    assert tally.relative_error(0.95) == pytest.approx(expected, rel=0.2)


def test_a_short_run_writes_the_shipped_table_within_its_own_error(tmp_path):
    tallies = simulate.simulate(share=0.002)
    simulate.write(tallies, tmp_path / "short.csv")
    short = limits.read_columns(tmp_path / "short.csv")
    assert {name: list(column) for name, column in short.items()} == {
        name: list(column) for name, column in limits.shipped().items()
    }
    for (statistic, n), tally in tallies.items():
        for p in simulate.PROBABILITIES[statistic]:
            # The share of draws below a true quantile is binomial; 5 standard errors allow for some 800 cells.
            margin = 5 * np.sqrt(p * (1 - p) / tally.counts.sum())
            assert tally.quantile(p - margin) < limits.quantiles(statistic, p)[n] < tally.quantile(min(p + margin, 1))


def limits_file(tmp_path, sizes, factors):
    """Our own limits with some columns scaled."""
    lines = [",".join(["n", *COLUMNS])]
    for n in sizes:
        cells = [(lookup(n) or 1) * factors.get(name, 1) for name, lookup in COLUMNS.items()]
        lines.append(",".join([str(n), *(f"{cell:.5f}" for cell in cells)]))
    path = tmp_path / "limits.csv"
    path.write_text("\n".join(lines))
    return str(path)


@pytest.mark.parametrize(
    ("sizes", "factors", "status"),
    [
        (range(5, 26), {}, 0),
        ([12], {"dixon": 1.003}, 0),
        ([12], {"dixon": 1.004}, 1),
        ([12], {"range": 0.997}, 1),
        ([12], {"b4": 1.0001}, 1),
        ([12], {"veglia": np.nan}, 1),
        ([12], {"skewness": 1.003}, 0),
        (range(5, 61), {"skewness": 1.003}, 1),
        ([101], {}, 1),
    ],
)
def test_check_allows_the_error_of_two_simulations_and_no_more(tmp_path, sizes, factors, status):
    assert simulate.main(["--check", limits_file(tmp_path, sizes, factors)]) == status


def test_check_does_not_pass_a_file_without_limits(tmp_path, capsys):
    (tmp_path / "empty.csv").write_text("n,kurtosis\n")
    assert simulate.main(["--check", str(tmp_path / "empty.csv")]) == 1
    assert "kurtosis: the file has no such limits" in capsys.readouterr().err


def test_check_names_a_file_that_it_cannot_read(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        simulate.main(["--check", str(tmp_path / "absent.csv")])
    assert "absent.csv is not a readable table" in capsys.readouterr().err
