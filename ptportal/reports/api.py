from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ptportal import storage
from ptportal.accounts.actors import caller
from ptportal.pages.downloads import download
from ptportal.refusals import Conflict
from ptportal.reports.actions import request_document
from ptportal.reports.models import PERSONAL, Document
from ptportal.results.api import PARTICIPANT
from ptportal.rounds.queries import access_to
from ptportal.scoring.api import JobSerializer


class AnyAccept(DefaultContentNegotiation):
    """A client that accepts only the file's type must still be told to wait."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def _route(kind: Document.Kind) -> URLPattern:
    class DocumentView(APIView):
        content_negotiation_class = AnyAccept

        @extend_schema(
            summary=str(kind.label),
            description="202 while it is being made: ask again. 409 if it could not be made."
            + " In a certification this is the material's, unless a participant is named."
            * (kind == Document.Kind.CERTIFICATE),
            parameters=[OpenApiParameter("version", int), *[PARTICIPANT] * (kind in PERSONAL)],
            responses={(200, Document(kind=kind).media_type): OpenApiTypes.BINARY, 202: JobSerializer},
        )
        def get(self, request: Request, code: str) -> Any:
            access = access_to(caller(request), code)
            of_material = (
                kind == Document.Kind.CERTIFICATE and access.round.certifies and "participant" not in request.GET
            )
            document = request_document(
                access,
                Document.Kind.MATERIAL if of_material else kind,
                request.GET.get("version"),
                request.GET.get("participant"),
            )
            if document.digest:
                return download(storage.load(document.digest), document.file_name, document.media_type)
            if document.job and document.job.status == "failed":
                raise Conflict(
                    document.job.error if access.coordinates else "It could not be made. The coordinator can see why."
                )
            return Response(JobSerializer(document.job).data | {"error": ""}, 202, headers={"Retry-After": "2"})

    return path(f"rounds/<str:code>/{kind.value}/", DocumentView.as_view(), name=kind.value)


urlpatterns = [_route(kind) for kind in Document.Kind if kind != Document.Kind.DRAFT]
