"""REST routes as plain functions, each with its OpenAPI description."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partialmethod
from typing import Any

from django import forms
from django.db import models
from django.http import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ptportal.rest.bodies import body_schema
from ptportal.rest.formats import AnyAccept, ExactJSONParser
from ptportal.rest.lists import TableView

Handler = Callable[..., Any]
Shape = type[serializers.BaseSerializer]
PARTICIPANT = OpenApiParameter("participant", description="The code, for a coordinator or if you take part twice.")
VERSION = OpenApiParameter("version", int, description="Default: the published version.")


def shape(title: str, model: type[models.Model] | None = None, names: str = "", /, **more: serializers.Field) -> Shape:
    """What a route answers with: these fields of a model, and any others."""
    if model is None:
        return type(title, (serializers.Serializer,), more)
    meta = type("Meta", (), {"model": model, "fields": (*names.split(), *more), "read_only_fields": names.split()})
    return type(title, (serializers.ModelSerializer,), {"Meta": meta, **more})


def text(source: str | None = None, **options: Any) -> serializers.CharField:
    return serializers.CharField(source=source, read_only=True, allow_blank=True, **options)


def texts(source: str | None = None, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), source=source, read_only=True, **options)


class Routes:
    """Collects the routes below one prefix. Those with the same path share a name and a view."""

    def __init__(self, tag: str, prefix: str = "") -> None:
        self.tag, self.prefix = tag, prefix
        self._members: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)

    def route(
        self,
        method: str,
        where: str,
        name: str,
        summary: str,
        *,
        body: type[forms.BaseForm] | Shape | dict[str, Any] | None = None,
        example: Mapping[str, Any] | None = None,
        gives: Shape | str | None = None,
        status: int = 200,
        query: Sequence[Any] = (),
        public: bool = False,
    ) -> Callable[[Handler], Handler]:
        """`gives` is the shape of what the function returns, or its file's media type. With none, the answer is 204."""

        def register(handler: Handler) -> Handler:
            def answer(view: APIView, request: Request, **arguments: Any) -> HttpResponseBase:
                found = handler(request, **arguments)
                if isinstance(found, HttpResponseBase):
                    return found
                return Response(gives(found).data, status) if isinstance(gives, type) else Response(status=204)

            is_form = isinstance(body, type) and issubclass(body, forms.BaseForm)
            responses = (
                {(200, gives): OpenApiTypes.BINARY} if isinstance(gives, str) else {status if gives else 204: gives}
            )
            members = self._members[where, name]
            members[method] = self._described(name, method, summary, handler, query, public)(
                answer,
                request=body_schema(body, method == "patch") if is_form else body,
                responses=responses,
                examples=[OpenApiExample("Example", example, request_only=True)] if example else None,
            )
            if isinstance(gives, str):
                members["content_negotiation_class"] = AnyAccept
            return handler

        return register

    get = partialmethod(route, "get")
    post = partialmethod(route, "post")
    put = partialmethod(route, "put")
    patch = partialmethod(route, "patch")
    delete = partialmethod(route, "delete")

    def listing(
        self,
        where: str,
        name: str,
        summary: str,
        *,
        of: Shape,
        filters: Mapping[str, str] | None = None,
        query: Sequence[Any] = (),
        public: bool = False,
    ) -> Callable[[Handler], Handler]:
        """`filters` go from a query parameter to the lookup, or the key, that it must equal."""

        def register(handler: Handler) -> Handler:
            def answer(view: TableView, request: Request, **arguments: Any) -> Any:
                return TableView.get(view, request)

            parameters = [*query, *map(OpenApiParameter, filters or ())]
            self._members[where, name] |= {
                "get": self._described(name, "list", summary, handler, parameters, public)(
                    answer, responses=of(many=True)
                ),
                "rows": lambda view: handler(view.request, **view.kwargs),
                "serializer_class": of,
                "filters": filters or {},
                "table": name,
            }
            return handler

        return register

    def _described(
        self, name: str, verb: str, summary: str, handler: Handler, query: Sequence[Any], public: bool
    ) -> Handler:
        def describe(answer: Handler, **more: Any) -> Handler:
            answer.__doc__, answer.public = handler.__doc__, public  # type: ignore[attr-defined]
            identifier = f"{verb}_{name}".replace("-", "_")
            return extend_schema(identifier, list(query), summary=summary, tags=[self.tag], **more)(answer)

        return describe

    def patterns(self) -> list[URLPattern]:
        return [
            path(self.prefix + where, _view(members), name=name) for (where, name), members in self._members.items()
        ]


def _view(members: dict[str, Any]) -> Any:
    opened: dict[str, Any] = {"permission_classes": []} if getattr(members.get("get"), "public", False) else {}
    common = {"parser_classes": [ExactJSONParser, MultiPartParser], "__doc__": ""}
    return type("Route", (TableView if "rows" in members else APIView,), common | members | opened).as_view()  # type: ignore[attr-defined]
