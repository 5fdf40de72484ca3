from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.pages.forms import lines


def _text(label: object, help_text: object) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=20_000, widget=lines(5))  # type: ignore[arg-type]


class ReportTextsForm(forms.Form):
    introduction = _text(_("Introduction"), _("The purpose of the round. An empty line starts a new paragraph."))
    material = _text(_("The material"), _("Its origin, preparation and dispatch."))
    comments = _text(_("Comments on the results"), _("Every participant reads this, so name no laboratory."))
