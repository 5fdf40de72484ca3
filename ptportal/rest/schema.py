"""The OpenAPI description of what all routes have in common."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

from ptportal.rest.problems import MEDIA_TYPE, ProblemSerializer

_ERRORS = {
    "400": "The input is wrong. `errors` locates each cause.",
    "401": "The token is missing, unknown, expired or revoked.",
    "403": "The caller may not do this.",
    "404": "It does not exist, or the caller may not know of it.",
    "409": "The present state of things does not allow this.",
    "406": "The route cannot answer in a type that the Accept header allows.",
    "429": "Too many requests. Retry-After says for how many seconds to wait.",
    "503": "The database cannot be reached, or a disk is full. Nothing was changed.",
}
_WRITE_ERRORS = {
    "413": "The body is too large.",
    "415": "The body's media type is not one that the route takes.",
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        for response in operation["responses"].values():
            for media_type in set(response.get("content", ())) - {"application/json"}:
                binary = {} if media_type == "text/csv" else {"format": "binary"}
                response["content"][media_type] = {"schema": {"type": "string", **binary}}
        content = {MEDIA_TYPE: {"schema": self.resolve_serializer(ProblemSerializer(), "response").ref}}
        for status, description in (_ERRORS | ({} if self.method == "GET" else _WRITE_ERRORS)).items():
            operation["responses"][status] = {"description": description, "content": content}
        return operation
