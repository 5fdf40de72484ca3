"""Charts across rounds."""

from collections.abc import Sequence

from evaluation.charts.axes import Axis
from evaluation.charts.participant import score_plot
from evaluation.charts.plot import Chart, Plot
from evaluation.charts.style import ACCENT, QUIET, SIGNAL_MARKS, Mark, Stroke
from evaluation.presentation import shown_score
from evaluation.run_rules import RULES, broken_rules


def control_chart(title: str, points: Sequence[tuple[str, float, str]]) -> Chart:
    """Each point has its round, its score and its signal."""
    plot, scores, table = score_plot([name for name, _, _ in points], "Score"), [score for _, score, _ in points], []
    plot.line(enumerate(scores), Stroke(colour=QUIET))
    for at, ((name, score, signal), broken) in enumerate(zip(points, broken_rules(scores), strict=True)):
        table.append((name, shown_score("z", score), signal, "; ".join(RULES[rule] for rule in broken)))
        plot.point(at, score, SIGNAL_MARKS[signal], ". ".join(filter(None, table[-1])))
        if set(broken) - {"action"}:
            plot.label(at, score, "Run rule")
    return plot.chart(title, "Scores from round to round.", ("Round", "Score", "Signal", "Rules broken"), table)


def shares_chart(shares: Sequence[tuple[str, float]]) -> Chart:
    """Each round with its percentage of acceptable results."""
    plot = Plot(
        Axis.of_names([name for name, _ in shares]), Axis(0, 105, "Acceptable (%)", marks=(0, 25, 50, 75, 100)), 150
    )
    plot.line(enumerate(share for _, share in shares), Stroke(colour=ACCENT, width=1.5))
    for at, (name, share) in enumerate(shares):
        plot.point(at, share, Mark(), f"{name}: {share:.0f} %")
    table = [(name, f"{share:.0f}") for name, share in shares]
    return plot.chart("Share of acceptable results", "", ("Round", "Acceptable in %"), table)
