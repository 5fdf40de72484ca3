from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from evaluation.tables.studies import BUDGET
from ptportal.pages.forms import TableForm
from ptportal.studies.models import Study


class ReadingsForm(TableForm):
    kind = forms.ChoiceField(label=_("Kind of study"), choices=Study.Kind.choices, initial=Study.Kind.HOMOGENEITY)
    name = forms.CharField(
        label=_("Its name"),
        required=False,
        max_length=100,
        help_text=_("Such as “bottles”. It replaces a study of that name."),
    )
    field_order = ["kind", "name"]
    table_help = _(
        "The columns measurand, item and value, or replicates or measurands across the columns. Add "
        "position or days to "
        "test for a trend, and study to send several at once."
    )

    def readings(self) -> dict[str, Any]:
        data, file_name = self.sent()
        return {
            "kind": self.cleaned_data["kind"],
            "name": self.cleaned_data["name"],
            "data": data,
            "file_name": file_name,
        }


class BudgetForm(TableForm):
    schema = BUDGET
    table_help = _(
        "Each term is a standard uncertainty in per cent of the value. One that has the name of a study replaces that "
        "study's computed term, and both are shown. Any other, such as transport, is added."
    )
