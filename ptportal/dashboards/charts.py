"""A participant's z-scores as a Vega-Lite chart, drawn to SVG on the server."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import vl_convert
from django.utils.translation import gettext as _

from evaluation.rounding import display_score
from evaluation.rounds import measurand_label
from evaluation.scores import ACTION_LIMIT, SIGNALS, WARNING_LIMIT

EDGE = 5.0
COLOURS = ("#1a7048", "#a86400", "#b3261e")
SHAPES = ("circle", "triangle-up", "square")
INK, RULE = "#1c2733", "#d9dfe6"


def z_chart(rows: Sequence[Mapping[str, Any]]) -> str:
    """A score beyond the scale stands at its edge, with its value written beside it."""
    words = dict(zip(SIGNALS, (_("Acceptable"), _("Warning"), _("Action")), strict=True))
    scored = [(row, z) for row in rows if (z := row["z_prime"] if row["z"] is None else row["z"]) is not None]
    repeats = Counter((row["sample"], row["measurand"]) for row, _z in scored)
    points = []
    for place, (row, z) in enumerate(scored):
        label = measurand_label(row["sample"], row["measurand"])
        if repeats[row["sample"], row["measurand"]] > 1:
            label += f" ({row['technique']})"
        beyond = (display_score(z, decimals=int(abs(z) < 10)) if abs(z) < 1e4 else f"{z:.0e}") if abs(z) > EDGE else ""
        points.append(
            {"place": place, "label": label, "z": max(-EDGE, min(EDGE, z)), "signal": words[row["signal"]]}
            | {"beyond": beyond.replace("-", "−")}
        )
    return _draw(json.dumps(_specification(points, list(words.values()))))


def _specification(points: list[dict[str, Any]], signals: list[str]) -> dict[str, Any]:
    longest = max((len(point["label"]) for point in points), default=0)
    step = max(22, min(60, 1040 // max(len(points), 1)))
    # Labels are looked up by place, so that no measurand's name is ever taken for part of an expression.
    axis = {"labelExpr": "labels[datum.value]", "labelAngle": 0 if longest * 7 < step else -55, "title": None}
    x = {"field": "place", "type": "ordinal", "axis": axis | {"labelLimit": 180, "ticks": False, "labelPadding": 6}}
    ticks = [-EDGE, -ACTION_LIMIT, -WARNING_LIMIT, 0, WARNING_LIMIT, ACTION_LIMIT, EDGE]
    y = {"field": "z", "type": "quantitative", "scale": {"domain": [-EDGE - 1.4, EDGE + 1.4], "nice": False}}
    y |= {"axis": {"values": ticks, "grid": False, "title": _("z or z′")}}
    by_signal = {"field": "signal", "type": "nominal", "legend": {"orient": "top", "title": None}}
    colour = by_signal | {"scale": {"domain": signals, "range": COLOURS}}
    shape = by_signal | {"scale": {"domain": signals, "range": SHAPES}}

    def lines(at: list[float], **style: Any) -> dict[str, Any]:
        return {"data": {"values": [{"z": z} for z in at]}, "mark": {"type": "rule", **style}, "encoding": {"y": y}}

    def beyond(side: int) -> dict[str, Any]:
        mark = {"type": "text", "angle": 270, "align": "left" if side > 0 else "right", "dx": 8 * side, "fontSize": 10}
        encoding = {"x": x, "y": y, "text": {"field": "beyond"}}
        return {"transform": [{"filter": f"datum.z * {side} > 0"}], "mark": mark, "encoding": encoding}

    return {
        "params": [{"name": "labels", "value": [point["label"] for point in points]}],
        "data": {"values": points},
        "width": {"step": step},
        "height": 300,
        "layer": [
            lines([0], color=INK),
            lines([-WARNING_LIMIT, WARNING_LIMIT], color=COLOURS[1], strokeDash=[4, 4]),
            lines([-ACTION_LIMIT, ACTION_LIMIT], color=COLOURS[2]),
            {"mark": {"type": "rule", "color": "#9aa6b2"}, "encoding": {"x": x, "y": y, "y2": {"datum": 0}}},
            {
                "mark": {"type": "point", "filled": True, "size": 80, "opacity": 1},
                "encoding": {"x": x, "y": y, "color": colour, "shape": shape},
            },
            beyond(1),
            beyond(-1),
        ],
        "config": {
            "view": {"stroke": RULE},
            "axis": {"labelFontSize": 12, "titleFontSize": 12, "labelColor": INK, "domainColor": RULE},
            "legend": {"labelFontSize": 12},
        },
    }


@lru_cache(maxsize=256)
def _draw(specification: str) -> str:
    return vl_convert.vegalite_to_svg(specification, allowed_base_urls=[])
