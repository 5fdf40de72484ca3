from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.accounts.actions import TOKEN_DAYS


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it, such as “LIMS”."))
    days = forms.IntegerField(label=_("Days until it expires"), min_value=1, max_value=3650, initial=TOKEN_DAYS)
    read_only = forms.BooleanField(label=_("It may only read"), required=False)


class PersonForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, help_text=_("They get a message that says how to sign in.")
    )
