"""A plot as SVG. It has no script and no style sheet, so it passes a strict content security policy inline."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from evaluation.charts.axes import Axis
from evaluation.charts.style import INK, OWN, QUIET, RULE, SHAPES, Mark, Stroke

WIDE, NARROW = 760, 380
LETTER = 6.4  # A generous width for a character of a label.
_LONGEST_LABEL = 24
_ARROWS = {(0, 1): "m-4 6l4-6 4 6m-4-6v12", (0, -1): "m-4-6l4 6 4-6m-4 6v-12", (1, 0): "m-6-4l6 4-6 4m6-4h-12"}
_ARROWS[-1, 0] = "m6-4l-6 4 6 4m-6-4h12"


@dataclass(frozen=True)
class Chart:
    """`header` and `rows` hold the same data as a table."""

    title: str
    caption: str
    svg: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    wide: bool = True


class Plot:
    """Things are drawn in the order of the calls. `height` is that of the area inside the axes."""

    def __init__(self, x: Axis, y: Axis, height: int = 190, width: int = WIDE) -> None:
        self.x, self.y, self.width, self.height = x, y, width, height
        self.left = 14 + 16 * bool(y.title) + LETTER * max((len(_cut(text)) for _, text in y.ticks()), default=0)
        self.right = width - 14
        self._parts: list[str] = []
        self._legend: dict[str, str] = {}
        self._labels: list[tuple[float, float, float]] = []

    def at(self, x: float, y: float) -> tuple[float, float]:
        return self.left + self.x.share(x) * (self.right - self.left), (1 - self.y.share(y)) * self.height

    def rectangle(
        self, xs: Sequence[float], ys: Sequence[float], fill: str, name: str = "", tip: str = "", edge: str = ""
    ) -> None:
        (left, bottom), (right, top) = self.at(xs[0], ys[0]), self.at(xs[1], ys[1])
        look = f'fill="{fill}"' + f' stroke="{edge}"' * bool(edge)
        self._path(f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z", look, tip)
        self._list(name, f'<path d="M-8-5h16v10h-16z" {look}/>')

    def line(self, points: Iterable[tuple[float, float]], stroke: Stroke) -> None:
        self.lines([points], stroke)

    def lines(self, lines: Iterable[Iterable[tuple[float, float]]], stroke: Stroke) -> None:
        look = f'fill="none" stroke="{stroke.colour}" stroke-width="{stroke.width}"'
        look += f' stroke-dasharray="{stroke.dashes}"' * bool(stroke.dashes)
        if path := "".join(
            "M" + "L".join("{:.1f} {:.1f}".format(*self.at(*point)) for point in line) for line in lines
        ):
            self._path(path, look)
            self._list(stroke.name, f'<path d="M-9 0h18" {look}/>')

    def horizontals(self, ys: Iterable[float], stroke: Stroke) -> None:
        self.lines(([(self.x.low, y), (self.x.high, y)] for y in ys if not self.y.beyond(y)), stroke)

    def verticals(self, xs: Iterable[float], stroke: Stroke) -> None:
        self.lines(([(x, self.y.low), (x, self.y.high)] for x in xs if not self.x.beyond(x)), stroke)

    def point(self, x: float, y: float, mark: Mark, tip: str, hollow: str = "", own: bool = False) -> None:
        """`hollow` says what an open mark means. A point beyond an axis becomes an arrow at its end."""
        start = "M{:.1f} {:.1f}".format(*self.at(x, y))
        if own:
            halo, look = "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z", f'fill="{OWN}" stroke="{INK}"'
            self._path(start + halo, look, tip)
            self._list("Yours", f'<path d="M0 0{halo}" {look} transform="scale(.75)"/>')
        self._list(mark.name, f'<path d="M0 0{SHAPES[mark.shape]}" fill="{mark.colour}"/>')
        if arrow := _ARROWS.get((0, self.y.beyond(y))) or _ARROWS.get((self.x.beyond(x), 0)):
            self._path(start + arrow, f'fill="none" stroke="{mark.colour}" stroke-width="1.7"', tip)
            self._list(
                "Off the scale", f'<path d="M0-6{_ARROWS[0, 1]}" fill="none" stroke="{INK}" stroke-width="1.5"/>'
            )
            return
        self._path(
            start + SHAPES[mark.shape], f'fill="{"#fff" if hollow else mark.colour}" stroke="{mark.colour}"', tip
        )
        self._list(hollow, f'<path d="M0 0{SHAPES["circle"]}" fill="#fff" stroke="{INK}"/>')

    def label(self, x: float, y: float, text: str) -> None:
        """Beside a point, wherever there is room. With none it is left out: the tooltip and the table have it."""
        (left, top), width = self.at(x, y), LETTER * 0.9 * len(text := _cut(text))
        for start, rise in ((6, 4), (-6 - width, 4), (4, -5), (4, 13), (-4 - width, -5), (-4 - width, 13)):
            box = (left + start, left + start + width, top + rise)
            inside = self.left <= box[0] and box[1] <= self.width and 5 <= box[2] <= self.height
            if inside and all(
                box[0] > end or box[1] < begin or abs(box[2] - at) > 9.5 for begin, end, at in self._labels
            ):
                self._labels.append(box)
                self._parts.append(_text(box[0], box[2], text, 'font-size="10.5"'))
                return

    def edge_label(self, x: float, side: int, text: str) -> None:
        """Upright, below or above the arrow of a point that is off the vertical scale."""
        left, top = self.at(x, self.y.high if side > 0 else self.y.low)
        self._parts.append(
            _upright(
                left + 3.3, top + 15 * side, text, f'font-size="10" text-anchor="{"end" if side > 0 else "start"}"'
            )
        )

    def chart(
        self, title: str, caption: str, header: Sequence[str], rows: Sequence[Sequence[str]], marked: Sequence[int] = ()
    ) -> Chart:
        """`marked` are the places along x whose names stand out."""
        legend, top = self._drawn_legend()
        axes, bottom = self._axes(marked)
        edge = f"M{self.left:.1f} 0H{self.right}V{self.height}H{self.left:.1f}z"
        self._path(edge, f'fill="none" stroke="{QUIET}" stroke-width=".6"')
        total = round(top + self.height + bottom)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {total}" width="{self.width}" '
            f'height="{total}" role="img" aria-label="{escape(title)}" font-family="Libertinus Serif" font-size="12" '
            f'fill="{INK}">{legend}<g transform="translate(0 {top})">{axes}{"".join(self._parts)}</g></svg>'
        )
        return Chart(title, caption, svg, header, rows, self.width > NARROW)

    def _path(self, path: str, look: str, tip: str = "") -> None:
        self._parts.append(f'<path d="{path}" {look}' + (f"><title>{escape(tip)}</title></path>" if tip else "/>"))

    def _list(self, name: str, symbol: str) -> None:
        if name:
            self._legend.setdefault(name, symbol)

    def _drawn_legend(self) -> tuple[str, float]:
        parts, left, top = [], self.left, 10
        for name, symbol in self._legend.items():
            width = 32 + 5.9 * len(name)
            if left + width > self.width + 10 and left > self.left:
                left, top = self.left, top + 16
            parts.append(f'<g transform="translate({left + 9:.0f} {top})">{symbol}{_text(13, 4, name, "")}</g>')
            left += width
        return f'<g font-size="11">{"".join(parts)}</g>', top + 16 if parts else 10

    def _axes(self, marked: Sequence[int]) -> tuple[str, float]:
        x, y, height = self.x, self.y, self.height
        parts, marks = [], ""
        for value, text in y.ticks():
            top = self.at(x.low, value)[1]
            marks += f"M{self.left:.1f} {top:.1f}" + ("h-3" if y.names else f"H{self.right}")
            parts.append(_text(self.left - 5, top + 4, _cut(text), 'text-anchor="end" font-size="11"'))
        ticks = [(self.at(value, y.low)[0], _cut(text)) for value, text in x.ticks()]
        step, longest = (self.right - self.left) / max(len(ticks), 1), max((len(text) for _, text in ticks), default=0)
        upright, size = bool(x.names) and LETTER * longest > step - 4, min(11, max(7.5, step + 0.5))
        for at, (left, text) in enumerate(ticks):
            weight = ' font-weight="bold"' * (at in marked)
            if not upright:
                parts.append(_text(left, height + 16, text, f'text-anchor="middle" font-size="11"{weight}'))
            elif step >= 7 or at in marked:
                parts.append(
                    _upright(left + size / 3, height + 6, text, f'text-anchor="end" font-size="{size:.1f}"{weight}')
                )
            marks += f"M{left:.1f} {height}v4" * (step >= 7)
        bottom = 10 + 0.56 * size * longest if upright else 22
        if x.title:
            bottom += 16
            parts.append(_text((self.left + self.right) / 2, height + bottom - 4, x.title, 'text-anchor="middle"'))
        if y.title:
            parts.append(_upright(12, height / 2, y.title, 'text-anchor="middle"'))
        return f'<path d="{marks or "M0 0"}" fill="none" stroke="{RULE}" stroke-width=".7"/>' + "".join(parts), bottom


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def _text(x: float, y: float, text: str, look: str) -> str:
    text = "−" + text[1:] if text.startswith("-") else text
    return f'<text x="{x:.1f}" y="{y:.1f}" {look}>{escape(text)}</text>'


def _upright(x: float, y: float, text: str, look: str) -> str:
    return _text(-y, x, text, f'transform="rotate(-90)" {look}')
