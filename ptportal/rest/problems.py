"""Errors as application/problem+json (RFC 9457)."""

import math
import sys
from collections.abc import Iterator
from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers

from evaluation import InputError
from ptportal.outages import as_refusal
from ptportal.refusals import NotFound, Refusal, Unavailable

MEDIA_TYPE = "application/problem+json"


class FindingSerializer(serializers.Serializer):
    message = serializers.CharField()
    file = serializers.CharField(required=False, allow_blank=True)
    row = serializers.IntegerField(required=False, allow_null=True)
    column = serializers.CharField(required=False, allow_blank=True)
    cell = serializers.CharField(required=False, allow_blank=True)
    question = serializers.JSONField(required=False, allow_null=True)


class ProblemSerializer(serializers.Serializer):
    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, serializers.Field]:
        # A serializer has an attribute of this name already.
        return {**super().get_fields(), "errors": FindingSerializer(many=True, required=False)}


def problem(status: int, detail: object, **members: Any) -> JsonResponse:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": str(detail)}
    return JsonResponse(body | members, status=status, content_type=MEDIA_TYPE)


def handle_exception(error: Exception, context: object) -> HttpResponse | None:
    if isinstance(error, InputError):
        return problem(400, error, errors=[asdict(found) for found in error.problems])
    if isinstance(error, Http404 | NotFound):
        return _not_found()
    error = as_refusal(error)
    if isinstance(error, SuspiciousOperation) and not isinstance(error, RequestDataTooBig):
        return problem(400, _("The request could not be read."))
    if isinstance(error, Refusal):
        return problem(error.status, error)
    if isinstance(error, RequestDataTooBig):
        return problem(413, _("The request is too large."))
    if isinstance(error, exceptions.ValidationError):
        found = list(_findings(error.detail))
        return problem(
            400, " ".join(f"{item['column']}: {item['message']}".lstrip(": ") for item in found), errors=found
        )
    if isinstance(error, exceptions.APIException):
        response = problem(error.status_code, error.detail)
        if wait := getattr(error, "wait", None):
            response["Retry-After"] = str(math.ceil(wait))
        if challenge := getattr(error, "auth_header", None):
            response["WWW-Authenticate"] = challenge
        return response
    return None


def _findings(detail: Any, column: str = "") -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _findings(inner, "" if name == "non_field_errors" else column or str(name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _findings(inner, column)
    else:
        yield {"message": str(detail), "column": column}


def _not_found() -> JsonResponse:
    return problem(404, _("There is nothing here, or nothing that you may see."))


@csrf_exempt
@login_not_required
def unknown_route(request: HttpRequest) -> HttpResponse:
    if not request.path.endswith("/"):
        return problem(404, _("There is no such route. Every route ends with a slash."))
    return _not_found()


def server_error(request: HttpRequest) -> HttpResponse:
    """Also for an outage that strikes before any view is reached."""
    if isinstance(outage := as_refusal(sys.exception() or Exception()), Unavailable):  # type: ignore[arg-type]
        return HttpResponse(render_to_string("refused.html", {"reason": str(outage)}), status=outage.status)
    if request.path.startswith("/api/"):
        return problem(500, _("The server met an error, which it has logged. Nothing was changed."))
    return defaults.server_error(request)
