from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.laboratories.models import Laboratory
from ptportal.pages.forms import day_field
from ptportal.programmes.models import Programme


class ShareForm(forms.Form):
    recipient = forms.CharField(label=_("For whom"), max_length=200, help_text=_("Such as your accreditation body."))
    programme = forms.ModelChoiceField(
        label=_("Rounds of"), queryset=Programme.objects.none(), required=False, empty_label=_("All programmes")
    )
    days = forms.IntegerField(label=_("Days until the link expires"), min_value=1, max_value=730, initial=30)

    def __init__(self, *args: Any, laboratory: Laboratory, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["programme"].queryset = laboratory.programmes.all()  # type: ignore[attr-defined]


class PeriodForm(forms.Form):
    since = day_field(_("From"))
    until = day_field(_("To"))

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The period ends before it starts."))
        return self.cleaned_data


class ResultSearchForm(PeriodForm):
    laboratory = forms.CharField(label=_("Laboratory or code"), required=False, max_length=200)
    measurand = forms.CharField(label=_("Measurand"), required=False, max_length=100)
    technique = forms.CharField(label=_("Technique or group"), required=False, max_length=100)
    field_order = ["laboratory", "measurand", "technique"]


class EventSearchForm(PeriodForm):
    text = forms.CharField(label=_("Words to find"), required=False, max_length=200)
    field_order = ["text"]
