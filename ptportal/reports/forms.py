from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.pages.forms import prose_field


class ReportTextsForm(forms.Form):
    introduction = prose_field(
        _("Introduction"), _("The purpose of the round. An empty line starts a new paragraph."), most=20_000
    )
    material = prose_field(_("The material"), _("Anything that the plan does not say of it."), most=20_000)
    comments = prose_field(
        _("Comments on the results"), _("Every participant reads this, so name no laboratory."), most=20_000
    )
