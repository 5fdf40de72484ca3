"""Lists: paged JSON, or whole as a file."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rest_framework.generics import ListAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from ptportal.pages.downloads import table_download
from ptportal.rest.formats import CSVRenderer, XLSXRenderer


class Paging(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 2000


class TableView(ListAPIView):
    """A list as paged JSON, or whole as CSV or xlsx."""

    renderer_classes = [JSONRenderer, CSVRenderer, XLSXRenderer]
    pagination_class = Paging
    table = ""

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        ending = request.accepted_renderer.format
        return self.list(request) if ending == "json" else table_download(self.table, ending, *self.whole())

    def whole(self) -> tuple[Sequence[str], Iterable[Iterable[object]]]:
        serializer = self.get_serializer()
        header = list(serializer.fields)  # type: ignore[attr-defined]
        rows: list[Mapping[str, Any]] = [serializer.to_representation(item) for item in self.get_queryset()]
        return header, ([_flat(row[name]) for name in header] for row in rows)


def _flat(value: object) -> object:
    return json.dumps(value) if isinstance(value, dict | list) else value
