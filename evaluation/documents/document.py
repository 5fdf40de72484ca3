"""A document as a list of blocks. Text in it is data, and is never read as markup."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

from evaluation.charts.plot import Chart

_FIGURE = re.compile(r"[<>]?-?\d+(\.\d+)?(e[-+]?\d+)?")
_TOOLTIP = re.compile(r"<title>[^<]*</title>")
_DIGIT, _POINT = 0.465, 0.22  # Their widths in ems.


@dataclass(frozen=True)
class Issue:
    """What a document says of itself. `texts` are the coordinator's, and `changes` the signals that it amends."""

    issued: date
    version: int | None = None
    provider: str = ""
    authorised_by: str = ""
    standing: str = ""
    texts: Mapping[str, str] = field(default_factory=dict)
    laboratories: Sequence[str] = ()
    changes: Sequence[Mapping[str, Any]] = ()

    @property
    def day(self) -> str:
        return f"{self.issued.day} {self.issued:%B %Y}"

    def identifier(self, code: str, kind: str) -> str:
        return f"{code}-{kind}" + (f"-v{self.version}" if self.version else "")


@dataclass
class Document:
    title: str
    identifier: str
    issue: Issue
    blocks: list[dict[str, Any]] = field(default_factory=list)

    def add(self, kind: str, **content: Any) -> None:
        self.blocks.append({"kind": kind, **content})

    def front(self, subtitle: str, facts: Mapping[str, str], whole_page: bool = False) -> None:
        issue = self.issue
        about = {"Identifier": self.identifier, "Version": str(issue.version or ""), "Date of issue": issue.day}
        self.add("title", provider=issue.provider, text=self.title, subtitle=subtitle, whole_page=whole_page)
        self.facts({**facts, **about, "Authorised by": issue.authorised_by, "Standing": issue.standing})

    def heading(self, text: str, level: int = 1, new_page: bool = False) -> None:
        self.add("heading", text=text, level=level, new_page=new_page)

    def text(self, text: str, with_next: bool = False) -> None:
        """If `with_next`, no page ends after it."""
        for paragraph in re.split(r"\n\s*\n", text.replace("\r", "").strip()):
            if paragraph:
                self.add("text", text=paragraph, sticky=with_next)

    def facts(self, facts: Mapping[str, str]) -> None:
        if rows := [(name, value) for name, value in facts.items() if value]:
            self.add("facts", rows=rows)

    def terms(self, terms: Iterable[tuple[str, str]]) -> None:
        if rows := list(terms):
            self.add("terms", rows=rows)

    def formula(self, source: str, spoken: str) -> None:
        """`source` is Typst's notation, and so must be one of our own constants."""
        self.add("formula", source=source, alt=spoken)

    def table(self, caption: str, columns: Mapping[str, Sequence[object]], figures: Iterable[str] = ()) -> None:
        """Columns with nothing in them are left out. Those named in `figures` align on the decimal point."""
        texts = {name: ["" if cell is None else str(cell) for cell in cells] for name, cells in columns.items()}
        if texts := {name: cells for name, cells in texts.items() if any(cells)}:
            numeric = set(figures)
            listed = [_aligned(cells) if name in numeric else cells for name, cells in texts.items()]
            long = [name not in numeric and max(map(len, cells)) > 40 for name, cells in texts.items()]
            cells = [cell for row in zip(*listed, strict=True) for cell in row]
            self.add(
                "table",
                caption=caption,
                header=list(texts),
                numeric=[name in numeric for name in texts],
                long=long,
                cells=cells,
            )

    def charts(self, charts: Iterable[Chart | None]) -> None:
        for wide, alike in groupby(filter(None, charts), lambda chart: chart.wide):
            listed = [
                {
                    "svg": _TOOLTIP.sub("", chart.svg),
                    "alt": chart.title,
                    "caption": f"{chart.title}. {chart.caption}".strip(),
                }
                for chart in alike
            ]
            self.add("figures", figures=listed, wide=wide)


def _aligned(cells: list[str]) -> list[tuple[str, float]]:
    """Each figure with the space to put after it in a column that is set flush right."""
    decimals = [len(found[1] or "") if (found := _FIGURE.fullmatch(cell)) and not found[2] else None for cell in cells]
    widths = [None if count is None else count and _POINT + _DIGIT * (count - 1) for count in decimals]
    widest = max((width for width in widths if width is not None), default=0)
    return [
        (cell.replace("-", "−"), 0 if width is None else round(widest - width, 3))
        for cell, width in zip(cells, widths, strict=True)
    ]
