from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.dispatch.actions import ITEMS
from ptportal.dispatch.models import Shipment
from ptportal.pages.forms import TableForm, prose_field


class DrawForm(forms.Form):
    samples_each = forms.IntegerField(
        label=_("Samples for each participant"),
        min_value=2,
        max_value=100,
        required=False,
        help_text=_(
            "They are drawn at random from low to high levels, and get labels that hide which they are. Leave "
            "it empty to send everyone every sample under its own name."
        ),
    )


class DispatchForm(forms.Form):
    """A tick and a tracking number for each of `codes`."""

    carrier = forms.CharField(label=_("Carrier"), required=False, max_length=100)

    def __init__(self, *args: Any, codes: Sequence[str]) -> None:
        super().__init__(*args)
        self.codes = codes
        for code in codes:
            self.fields[f"send:{code}"] = forms.BooleanField(required=False)
            self.fields[f"tracking:{code}"] = forms.CharField(required=False, max_length=100)

    def parcels(self, everyone: bool) -> dict[str, str]:
        data = self.cleaned_data
        return {
            code: data[f"tracking:{code}"]
            for code in self.codes
            if everyone or data[f"send:{code}"] or data[f"tracking:{code}"]
        }


class ReceiptForm(forms.Form):
    status = forms.ChoiceField(label=_("The parcel is"), choices=Shipment.Status.choices[1:], widget=forms.RadioSelect)
    note = prose_field(_("Anything to add"), most=2000)


class ItemsForm(TableForm):
    schema = ITEMS
    table_help = _("Write an area or a load with its unit. Each laboratory sees the data of its own items.")
