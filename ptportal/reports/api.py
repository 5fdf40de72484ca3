from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ptportal import storage
from ptportal.accounts.actors import caller
from ptportal.pages.downloads import download
from ptportal.refusals import Conflict
from ptportal.reports.actions import make_missing_documents, request_document, set_report_texts
from ptportal.reports.forms import CertificationTextsForm
from ptportal.reports.models import PERSONAL, Document
from ptportal.reports.queries import documents_of
from ptportal.rest.bodies import cleaned
from ptportal.rest.formats import AnyAccept
from ptportal.rest.routes import PARTICIPANT, VERSION, Routes, shape, text
from ptportal.rounds.api.lifecycle import coordinated
from ptportal.rounds.queries import access_to, coordinator_access
from ptportal.scoring.api.versions import JobShape
from ptportal.scoring.queries import get_evaluation

routes = Routes("Documents", "rounds/<str:code>/")
DocumentShape = shape("Document", Document, "kind participant digest issued_at", job=JobShape(allow_null=True))
Texts = shape("ReportTexts", **{name: text(default="") for name in CertificationTextsForm.base_fields})


@routes.listing(
    "documents/",
    "documents",
    "The published version's documents, and how far each is",
    of=DocumentShape,
    filters={"kind": "kind", "participant": "participant"},
)
def documents(request: Request, code: str) -> Any:
    return documents_of(get_evaluation(coordinator_access(caller(request), code)))


@routes.post("documents/", "documents", "Make those that are missing or have failed")
def make_missing(request: Request, code: str) -> None:
    make_missing_documents(coordinated(request, code), actor=caller(request))


@routes.get("report-texts/", "report-texts", "The coordinator's texts", gives=Texts)
def report_texts(request: Request, code: str) -> Any:
    return coordinated(request, code).report_texts


@routes.patch(
    "report-texts/",
    "report-texts",
    "Change them",
    body=CertificationTextsForm,
    example={"comments": "Iron went well."},
    gives=Texts,
)
def set_texts(request: Request, code: str) -> Any:
    round = coordinated(request, code)
    set_report_texts(round, **cleaned(request, CertificationTextsForm(), round.report_texts), actor=caller(request))
    return report_texts(request, code)


def _route(kind: Document.Kind) -> URLPattern:
    class DocumentView(APIView):
        content_negotiation_class = AnyAccept

        @extend_schema(
            summary=str(kind.label),
            description="202 while it is being made: ask again. 409 if it could not be made."
            + " In a certification this is the material's, unless a participant is named."
            * (kind == Document.Kind.CERTIFICATE),
            parameters=[VERSION, *[PARTICIPANT] * (kind in PERSONAL)],
            responses={(200, Document(kind=kind).media_type): OpenApiTypes.BINARY, 202: JobShape},
            tags=["Documents"],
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
            return Response(JobShape(document.job).data | {"error": ""}, 202, headers={"Retry-After": "2"})

    return path(f"rounds/<str:code>/{kind.value}/", DocumentView.as_view(), name=kind.value)


urlpatterns = [_route(kind) for kind in Document.Kind if kind != Document.Kind.DRAFT] + routes.patterns()
