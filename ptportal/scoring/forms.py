from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from evaluation.tables.definitions import LONGEST_REASON
from ptportal.pages.forms import lines, prose_field
from ptportal.rounds.method_words import CHOICE_WORDS


class PublishForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, help_text="Refuse unless this is the newest version.")
    authorised_by = forms.CharField(
        label=_("Authorised by"),
        required=False,
        max_length=200,
        help_text=_(
            "The name and role that reports and certificates show. If it is empty, they show your e-mail address."
        ),
    )
    reason = forms.CharField(
        label=_("Reason for the amendment"),
        help_text=_("Every participant sees this, so name no laboratory."),
        max_length=LONGEST_REASON,
        widget=lines(3),
    )

    def __init__(self, *args: Any, amendment: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not amendment:
            del self.fields["reason"]


class ReleaseForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class HoldOutForm(forms.Form):
    technique = forms.CharField(label=_("Technique code"), max_length=40)
    reason = prose_field(
        _("Reason"), _("It goes into the report, so name no laboratory."), required=True, most=LONGEST_REASON
    )


class AssignmentForm(forms.Form):
    source = forms.ChoiceField(
        label=_("Take it from"), choices=[*CHOICE_WORDS["assigned_from"].items(), ("own", _("A value of my own"))]
    )
    value = forms.CharField(
        label=_("Your own value"), required=False, max_length=100, help_text=_("Any reference value is kept beside it.")
    )
    uncertainty = forms.CharField(label=_("Its standard uncertainty"), required=False, max_length=100)
    reason = prose_field(
        _("Why"), _("It goes into the report, so name no laboratory."), required=True, most=LONGEST_REASON
    )

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("value") and self.cleaned_data.get("source") != "own":
            self.add_error("value", _("Choose “A value of my own” above, or leave this empty."))
        return self.cleaned_data


class DecisionForm(forms.Form):
    result = forms.TypedChoiceField(label=_("Result"), coerce=int)
    flag = forms.ChoiceField(
        label=_("Treat it as"),
        choices=[("excluded", _("Excluded")), ("blunder", _("Blunder")), ("held-out", _("Held out, to be compared"))],
    )
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("It goes into the report and the archive, so name no laboratory."),
        max_length=LONGEST_REASON,
        widget=lines(2),
    )

    def __init__(self, *args: Any, results: Sequence[dict[str, Any]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        labels = (
            f"{row['participant']}: {row['value']}" + (f" ({row['technique']})" if row["technique"] else "")
            for row in results
        )
        self.fields["result"].choices = [("", _("Choose…")), *enumerate(labels)]  # type: ignore[attr-defined]
