from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from ptportal.outages import as_refusal
from ptportal.refusals import NotFound, Refusal, Unavailable


class PageMiddleware:
    """Shows a refusal as a page, and keeps pages out of the caches of shared computers and proxies."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.setdefault("Cache-Control", "private, no-store")
        return response

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        exception = as_refusal(exception)
        if isinstance(exception, Unavailable):
            # Without the request, as finding its user would need the database.
            return HttpResponse(render_to_string("refused.html", {"reason": str(exception)}), status=exception.status)
        if not isinstance(exception, Refusal):
            return None
        template = "404.html" if isinstance(exception, NotFound) else "refused.html"
        return render(request, template, {"reason": str(exception)}, status=exception.status)
