"""Lists: paged JSON, or whole as CSV."""

import json
from collections.abc import Mapping
from typing import Any

from django.http import HttpResponseBase
from rest_framework.generics import ListAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from evaluation.tables.writing import rows_csv
from ptportal.pages.downloads import csv_download
from ptportal.rest.formats import CSVRenderer, wants_csv


class Paging(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 2000


class TableView(ListAPIView):
    """A list as paged JSON, or whole as CSV."""

    renderer_classes = [JSONRenderer, CSVRenderer]
    pagination_class = Paging
    table = ""

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        return self.as_csv() if wants_csv(request) else self.list(request)

    def as_csv(self) -> HttpResponseBase:
        serializer = self.get_serializer()
        header = list(serializer.fields)  # type: ignore[attr-defined]
        rows: list[Mapping[str, Any]] = [serializer.to_representation(item) for item in self.get_queryset()]
        cells = ([_flat(row[name]) for name in header] for row in rows)
        return csv_download(rows_csv(header, cells), f"{self.table}.csv")


def _flat(value: object) -> object:
    return json.dumps(value) if isinstance(value, dict | list) else value
