"""Figures, units and times as every page shows them."""

import re
from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from html import escape
from zoneinfo import ZoneInfo

from django import template
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils import dateformat
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from evaluation.charts.plot import Chart
from evaluation.evidence import Listing
from evaluation.presentation import shown_score
from evaluation.units import display_unit
from evaluation.words import word

register = template.Library()
register.filter("unit", display_unit)
register.filter("word", lambda name: _(word(name)) if name else "")
register.filter("score", lambda value: shown_score("z", value))

_FIGURE = re.compile(r"([<>]?[-+]?\d+)(?:([.,])(\d+))?")
_MOST_PADDING = 8
_SIGNALS = {
    "acceptable": gettext_noop("Acceptable"),
    "warning": gettext_noop("Warning"),
    "action": gettext_noop("Action"),
}


@register.filter
def figure(text: object) -> SafeString:
    """A number padded so that its decimal point is its middle: centred in a column, the points line up."""
    return _padded("" if text is None else str(text))


@lru_cache(maxsize=8192)
def _padded(text: str) -> SafeString:
    parts = _FIGURE.fullmatch(text)
    if not parts:
        return format_html("{}", text or "–")
    surplus = len(parts[1]) - len(parts[3] or "")
    padding = f"{'r' if surplus > 0 else 'l'}{min(abs(surplus), _MOST_PADDING)}"
    return format_html('<span class="{}{}">{}</span>', padding, "" if parts[2] else " whole", text.replace("-", "−"))


@register.filter
def moment(instant: datetime | None, zone: str = "UTC") -> SafeString:
    """An instant with its time zone, which is never left for the reader to guess."""
    if instant is None:
        return SafeString("–")
    shown = dateformat.format(instant.astimezone(ZoneInfo(zone)), "j M Y, H:i")
    return format_html('<time datetime="{}">{} {}</time>', instant.isoformat(), shown, zone.replace("_", " "))


@register.simple_tag
def deadline(instant: datetime | None, *zones: str) -> SafeString:
    """One instant in each of these time zones."""
    first, *others = (moment(instant, zone) for zone in dict.fromkeys(filter(None, zones)))
    return format_html("{} ({})", first, others[0]) if others and instant else first


@register.filter
def standing(name: str) -> SafeString:
    words = {
        "awaited": _("Nothing yet"),
        "submitted": _("Submitted"),
        "late": _("Late"),
        "missing": _("Missing"),
        "withdrawn": _("Withdrawn"),
    }
    return format_html('<span class="status {}">{}</span>', name, words[name])


@register.filter
def signal(name: str) -> SafeString:
    """A word and, from the stylesheet, a shape and a colour."""
    if name not in _SIGNALS:
        return format_html('<span class="quiet">{}</span>', _("Not scored"))
    return format_html('<span class="signal {}">{}</span>', name, _(_SIGNALS[name]))


@register.filter
def flag(name: str) -> str:
    words = {
        "blunder": _("Blunder"),
        "outlier": _("Outlier"),
        "excluded": _("Excluded"),
        "censored": _("Censored"),
        "held-out": _("Held out"),
    }
    return words.get(name, "")


@register.simple_tag
def portal_name() -> str:
    return str(settings.PORTAL_NAME)


@register.simple_tag(takes_context=True)
def tab(context: template.Context, label: str, route: str, *arguments: object, exact: bool = False) -> SafeString:
    """A link in a row of tabs, marked as current on its own page and on those below it."""
    request: HttpRequest = context["request"]
    address = reverse(route, args=arguments)
    current = request.path == address or (not exact and request.path.startswith(address))
    return format_html('<a href="{}"{}>{}</a>', address, SafeString(' aria-current="page"' if current else ""), label)


@register.filter
def at(mapping: Mapping[str, object], key: str) -> object:
    return mapping.get(key, "")


@register.simple_block_tag
def table(content: SafeString, label: str, kind: str = "") -> SafeString:
    """A table that scrolls sideways on a narrow screen, by keyboard too."""
    frame = '<div class="table {}" role="region" aria-label="{}" tabindex="0"><table>{}</table></div>'
    return format_html(frame, kind, label, content)


@register.filter
def source(name: str) -> str:
    """Where an assigned value comes from."""
    words = {"reference": _("Reference"), "consensus": _("Consensus"), "median": _("Median"), "chosen": _("Chosen")}
    return words.get(name, "")


@register.simple_tag
def quantity(value: str, unit: str, uncertainty: str = "") -> str:
    if not value:
        return "–"
    figures = f"{value} ± {uncertainty}" if uncertainty else value
    return f"{figures.replace('-', '−')} {display_unit(unit)}".strip()


@register.filter
def minus(text: str) -> str:
    return text.replace("-", "−")


@register.simple_tag
def chart_table(chart: Chart) -> SafeString:
    """Built here, as a template's loop takes longer than drawing the chart."""
    head = "".join(f"<th>{escape(name)}</th>" for name in chart.header)
    rows = "".join(f"<tr><td>{'</td><td>'.join(map(escape, row))}</td></tr>" for row in chart.rows)
    return table(SafeString(f"<thead><tr>{head}</tr></thead><tbody>{rows}</tbody>"), f"{_('Data:')} {chart.title}")


@register.simple_tag
def sign_up_is_open() -> bool:
    return bool(settings.SIGN_UP_IS_OPEN)


@register.filter
def percent(share: float | None) -> SafeString:
    return figure(None if share is None else f"{share:.0f}")


@register.filter
def fields(values: Mapping[str, object]) -> SafeString:
    stated = (
        (name, Truncator(str(value)).chars(120)) for name, value in values.items() if value not in ("", None, [], {})
    )
    return format_html_join("", '<div class="note">{}: <code>{}</code></div>', stated)


@register.simple_tag
def listing_table(listing: Listing) -> SafeString:
    kinds = [SafeString(' class="n"' if name in listing.figures else "") for name in listing.columns]
    head = format_html_join("", "<th{}>{}</th>", zip(kinds, listing.columns, strict=True))
    rows = (
        format_html_join(
            "", "<td{}>{}</td>", ((kind, figure(cell) if kind else cell) for kind, cell in zip(kinds, row, strict=True))
        )
        for row in zip(*listing.columns.values(), strict=True)
    )
    body = format_html(
        "<thead><tr>{}</tr></thead><tbody>{}</tbody>", head, format_html_join("", "<tr>{}</tr>", zip(rows))
    )
    return format_html("<h3>{}</h3>{}", listing.caption, table(body, listing.caption))
