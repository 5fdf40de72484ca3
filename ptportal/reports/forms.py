from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.pages.forms import prose_field
from ptportal.rounds.models import Round


class ReportTextsForm(forms.Form):
    introduction = prose_field(
        _("Introduction"), _("The purpose of the round. An empty line starts a new paragraph."), most=20_000
    )
    material = prose_field(_("The material"), _("Anything that the plan does not say of it."), most=20_000)
    comments = prose_field(
        _("Comments on the results"), _("Every participant reads this, so name no laboratory."), most=20_000
    )


class CertificationTextsForm(ReportTextsForm):
    intended_use = prose_field(
        _("Intended use"), _("For the certificate. Include the least sample mass, and how to store the material.")
    )
    traceability = prose_field(_("Traceability"), _("To what the values are traceable, and how."))
    validity = prose_field(_("Validity"), _("Until when the certificate holds, and on what conditions."))


def texts_form(round: Round) -> type[ReportTextsForm]:
    return CertificationTextsForm if round.certifies else ReportTextsForm
