from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ptportal.accounts.actors import PageRequest
from ptportal.laboratories.queries import get_laboratory, require_member
from ptportal.pages.downloads import download
from ptportal.pages.forms import bound, form_page
from ptportal.privacy.erasure import erase_laboratory
from ptportal.privacy.export import export_laboratory
from ptportal.privacy.forms import ErasureForm


@require_safe
def export(request: PageRequest, laboratory_id: int) -> HttpResponse:
    data = export_laboratory(get_laboratory(request.user, laboratory_id), actor=request.user)
    return download(data, "laboratory.zip", "application/zip")


def erase(request: PageRequest, laboratory_id: int) -> HttpResponse:
    laboratory = get_laboratory(request.user, laboratory_id)
    require_member(request.user, laboratory)

    def save(data: dict[str, Any]) -> str:
        erase_laboratory(laboratory, **data, actor=request.user)
        messages.success(request, _("The laboratory's personal data are erased."))
        return "home"

    lead = _(
        "Its name, address, files, comments, appeals, own reports and certificates are erased for good, and so "
        "is the account "
        "of each member who belongs nowhere else. Its results stay, under their codes. Download your data first."
    )
    context = {"title": _("Erase %s?") % laboratory, "lead": lead, "button": _("Erase it for good")}
    return form_page(request, ErasureForm(*bound(request)), save, context)
