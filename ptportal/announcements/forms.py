from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.accounts.models import User
from ptportal.announcements.invitations import INVITATIONS
from ptportal.announcements.models import Application
from ptportal.laboratories.models import Laboratory
from ptportal.pages.forms import TableForm, prose_field


class ApplicationForm(forms.Form):
    laboratory = forms.ModelChoiceField(label=_("Laboratory"), queryset=Laboratory.objects.none(), empty_label=None)
    message = prose_field(_("Message to the coordinator"), _("Optional: your techniques, or what customs will need."))

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["laboratory"].queryset = user.laboratories.all()  # type: ignore[attr-defined]


class ApplicationAnswerForm(forms.Form):
    status = forms.ChoiceField(choices=Application.Status.choices[1:])
    answer = forms.CharField(required=False, max_length=2000)


class InvitationsForm(TableForm):
    schema = INVITATIONS
    table_help = _(
        "One laboratory on each line, with a contact's address. You can paste from a spreadsheet. To link "
        "the codes of an "
        "imported round, add a participant column; nobody is told of that."
    )
