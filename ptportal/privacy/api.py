from django.http import HttpResponse
from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.laboratories.queries import get_laboratory, require_member
from ptportal.pages.downloads import download
from ptportal.privacy.erasure import erase_laboratory
from ptportal.privacy.export import export_laboratory
from ptportal.privacy.forms import ErasureForm
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes

routes = Routes("Laboratories", "laboratories/<int:laboratory_id>/")


@routes.get("data/", "laboratory-export", "All that the portal holds on your laboratory", gives="application/zip")
def export(request: Request, laboratory_id: int) -> HttpResponse:
    data = export_laboratory(get_laboratory(caller(request), laboratory_id), actor=caller(request))
    return download(data, "laboratory.zip", "application/zip")


@routes.post("erase/", "laboratory-erase", "Erase its personal data for good", body=ErasureForm)
def erase(request: Request, laboratory_id: int) -> None:
    """Its results stay under their codes. Members who belong nowhere else lose their accounts."""
    laboratory = get_laboratory(caller(request), laboratory_id)
    require_member(caller(request), laboratory)
    erase_laboratory(laboratory, **cleaned(request, ErasureForm()), actor=caller(request))


urlpatterns = routes.patterns()
