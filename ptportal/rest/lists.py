"""Lists: paged JSON, or whole as a file. Each is in an order to which new entries only add at the end."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework.generics import ListAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request

from ptportal.pages.downloads import table_download
from ptportal.rest.formats import CSVRenderer, XLSXRenderer


class Paging(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 2000


class TableView(ListAPIView):
    pagination_class = Paging
    table = ""
    filters: Mapping[str, str] = {}

    def rows(self) -> Any:
        """All that the caller may see."""
        raise NotImplementedError

    def get_renderers(self) -> list[BaseRenderer]:
        reads = getattr(self.request, "method", "GET") in ("GET", "HEAD")
        return [JSONRenderer(), CSVRenderer(), XLSXRenderer()] if reads else [JSONRenderer()]

    def get_queryset(self) -> Any:
        rows, asked = self.rows(), self.request.GET
        equal = {lookup: asked[name] for name, lookup in self.filters.items() if name in asked}
        if not "".join(equal.values()).isprintable():
            return []
        if isinstance(rows, QuerySet):
            return rows.filter(**equal)
        return [row for row in rows if all(_part(row, key) == value for key, value in equal.items())]

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        ending = request.accepted_renderer.format
        return self.list(request) if ending == "json" else table_download(self.table, ending, *self.whole())

    def whole(self) -> tuple[Sequence[str], Iterable[Iterable[object]]]:
        serializer, found = self.get_serializer(), self.get_queryset()
        header = list(serializer.fields)  # type: ignore[attr-defined]
        rows = map(serializer.to_representation, found.iterator(2000) if isinstance(found, QuerySet) else found)
        return header, ([_flat(row[name]) for name in header] for row in rows)


def _part(row: object, key: str) -> object:
    return row[key] if isinstance(row, Mapping) else getattr(row, key)


def _flat(value: object) -> object:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list | bool) else value
