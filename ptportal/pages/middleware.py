from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ptportal.refusals import NotFound, Refusal


class PageMiddleware:
    """Shows a refusal as a page, and keeps pages out of the caches of shared computers and proxies."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.setdefault("Cache-Control", "private, no-store")
        return response

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refusal):
            return None
        template = "404.html" if isinstance(exception, NotFound) else "refused.html"
        return render(request, template, {"reason": str(exception)}, status=exception.status)
