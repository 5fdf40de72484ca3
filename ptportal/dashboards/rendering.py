"""One participant's scores, charts and hints as HTML."""

import hashlib
import zlib
from functools import cache

from django.template.loader import get_template
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from evaluation import __version__
from evaluation.charts.participant import QUADRANTS, quadrant_chart, scores_chart
from evaluation.hints.wording import hints_of
from evaluation.presentation import score_of, scores_in_use, shown_result, shown_score, shown_summary
from evaluation.scores import SIGNALS
from ptportal.dashboards.models import RenderedScores
from ptportal.rounds.models import Participation
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of, score_rows
from ptportal.scoring.queries import changes_in

TEMPLATE = "dashboards/scores.html"


def own_query(version: Evaluation, participation: Participation) -> str:
    return f"{participation.query}&version={version.version}"


def scores_html(version: Evaluation, participation: Participation, with_hints: bool) -> SafeString:
    stored = RenderedScores.objects.filter(
        evaluation=version, participant=participation.code, edition=_edition(get_language())
    )
    for packed in stored.values_list("html", flat=True):
        return SafeString(zlib.decompress(packed).decode())
    return _render(version, participation, with_hints)


def store_scores_html(version: Evaluation, participation: Participation) -> None:
    """Only for a published version, which never changes."""
    html = zlib.compress(_render(version, participation, with_hints=True).encode())
    made = RenderedScores(
        evaluation=version, participant=participation.code, edition=_edition(get_language()), html=html
    )
    RenderedScores.objects.bulk_create([made], ignore_conflicts=True)


@cache
def _edition(language: str) -> str:
    source = get_template(TEMPLATE).template.source  # type: ignore[attr-defined]
    return hashlib.sha256(f"{__version__} {language} {source}".encode()).hexdigest()


def _render(version: Evaluation, participation: Participation, with_hints: bool) -> SafeString:
    outcome, code = outcome_of(version), participation.code
    rows, summary = score_rows(version, participant=code), outcome.summaries.get(code)
    results = [
        shown_result(row) | {"of": outcome.subject_of(row).shown, "score": shown_score("z", score_of(row))}
        for row in rows
    ]
    counts = {signal: sum(result["signal"] == signal for result in results) for signal in (*SIGNALS, "")}
    context = {
        "certifies": outcome.certifies,
        "own_query": own_query(version, participation),
        "results": results,
        "scores": scores_in_use(results),
        "summary": summary and shown_summary(summary),
        "counts": counts | {"unscored": counts[""]},
        "attention": [result for signal in ("action", "warning") for result in results if result["signal"] == signal],
        "hints": hints_of(results) if with_hints else [],
        "changes": [row for row in changes_in(version) if row["participant"] == code] if version.reason else [],
        "items": participation.items.select_related("sample") if participation.round.samples_each else (),
        "chart": scores_chart(rows),
        "quadrants": quadrant_chart(code, rows, outcome.round.techniques),
        "quadrants_help": QUADRANTS,
    }
    return SafeString(get_template(TEMPLATE).render(context))
