"""The answer to OPTIONS."""

from typing import Any

from django.urls import reverse
from rest_framework.metadata import BaseMetadata
from rest_framework.request import Request


class PointerToSchema(BaseMetadata):
    """It looks nothing up, so it is the same whatever exists."""

    def determine_metadata(self, request: Request, view: object) -> dict[str, Any]:
        return {"schema": request.build_absolute_uri(reverse("api:schema"))}
