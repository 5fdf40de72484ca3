"""The limit on requests. Each web process counts by itself, so that a read costs no write."""

from typing import Any

from django.conf import settings
from django.core.cache import caches
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle


class PerMinute(SimpleRateThrottle):
    """For each user, or without a token for each address."""

    cache = caches["process"]

    def get_rate(self) -> str | None:
        return f"{settings.API_REQUESTS_PER_MINUTE}/min" if settings.API_REQUESTS_PER_MINUTE else None

    def get_cache_key(self, request: Request, view: Any) -> str:
        return (
            f"user:{request.user.pk}" if request.user.is_authenticated else f"address:{hash(self.get_ident(request))}"
        )
