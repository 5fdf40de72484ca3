"""The formats of bodies."""

import json
from decimal import Decimal, InvalidOperation
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import ParseError
from rest_framework.fields import CharField
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request

from evaluation.tables.workbooks.writing import MEDIA_TYPE


class ExactJSONParser(JSONParser):
    """Reads 0.670 as a decimal, so that a result keeps its digits."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(settings.MOST_UPLOAD_BYTES + 1)
        if len(body) > settings.MOST_UPLOAD_BYTES:
            raise RequestDataTooBig
        try:
            data = json.loads(text := body.decode("utf-8-sig"), parse_float=Decimal)
            if "\\ud" in text.lower():
                # Half of a surrogate pair is valid JSON, but no text that could be stored or shown.
                json.dumps(data, ensure_ascii=False, default=str).encode()
            return data
        except (ValueError, RecursionError, InvalidOperation) as error:
            raise ParseError(f"The body is not valid JSON: {error}") from None


class FigureField(CharField):
    """Text, or a number with its digits."""

    def to_internal_value(self, data: Any) -> str:
        return super().to_internal_value(str(data) if isinstance(data, Decimal) else data)


class CSVRenderer(BaseRenderer):
    """Only offers the format: views stream it themselves."""

    media_type = "text/csv"
    format = "csv"

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        return JSONRenderer().render(data)


class XLSXRenderer(CSVRenderer):
    media_type = MEDIA_TYPE
    format = "xlsx"


class AnyAccept(DefaultContentNegotiation):
    """For files: a client that accepts only the file's type must still be told to wait, or what is wrong."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def wants_csv(request: Request) -> bool:
    return isinstance(request.accepted_renderer, CSVRenderer)
