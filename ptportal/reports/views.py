from collections import Counter
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ptportal import storage
from ptportal.accounts.actors import PageRequest
from ptportal.pages.downloads import download
from ptportal.pages.forms import bound
from ptportal.refusals import NotFound
from ptportal.reports import actions, queries
from ptportal.reports.forms import texts_form
from ptportal.reports.models import Document
from ptportal.rounds.queries import access_to, coordinator_access
from ptportal.rounds.views.lifecycle import round_context, round_form_page
from ptportal.scoring.queries import get_evaluation


def documents(request: PageRequest, code: str) -> HttpResponse:
    access = coordinator_access(request.user, code)

    def save(data: dict[str, Any]) -> str:
        actions.set_report_texts(access.round, **data, actor=request.user)
        messages.success(request, _("The texts are saved, for the next version that you publish."))
        return request.path

    context: dict[str, Any] = {"evaluated": access.round.evaluations.exists()}
    if access.round.published_version:
        listed = list(queries.documents_of(get_evaluation(access)).exclude(kind=Document.Kind.DRAFT))
        failed = [item for item in listed if not item.digest and item.job and not item.job.pending]
        issued = Counter(item.get_kind_display() for item in listed if item.digest)
        context |= {
            "failed": failed,
            "issued": dict(issued),
            "done": issued.total() + len(failed),
            "total": len(listed),
        }
    form = texts_form(access.round)(*bound(request), initial=access.round.report_texts)
    return round_form_page(request, access, form, save, "reports/documents.html", **context)


@require_POST
def make_missing(request: PageRequest, code: str) -> HttpResponse:
    actions.make_missing_documents(access_to(request.user, code).round, actor=request.user)
    return redirect("documents", code)


@require_safe
def document(request: PageRequest, code: str, document_kind: str) -> HttpResponse:
    """The file if it is issued. If not, a page that waits for it."""
    access, asked = access_to(request.user, code), request.GET
    found = actions.request_document(access, document_kind, asked.get("version"), asked.get("participant"))
    if found.digest and "HX-Request" not in request.headers:
        return download(storage.load(found.digest), found.file_name, found.media_type)
    return render(request, "reports/document.html", round_context(access, document=found, job=found.job))


@login_not_required
@require_safe
def verify(request: HttpRequest, certificate_key: UUID) -> HttpResponse:
    try:
        certificate = queries.issued_certificate(certificate_key)
    except NotFound:
        return render(request, "reports/verify.html", status=404)
    context = {"certificate": certificate, "said": certificate.evaluation.issue, "round": certificate.evaluation.round}
    return render(request, "reports/verify.html", context)
