from django import forms
from django.utils.translation import gettext_lazy as _


class ErasureForm(forms.Form):
    name = forms.CharField(label=_("The laboratory's name"), max_length=200, help_text=_("Type it to confirm."))
