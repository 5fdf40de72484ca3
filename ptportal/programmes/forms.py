from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from ptportal.pages.forms import lines
from ptportal.programmes.models import Programme


class ProgrammeForm(forms.ModelForm):
    class Meta:
        model = Programme
        fields = ("name", "provider", "description", "permanent_codes")
        widgets = {"description": lines(4)}


class SetUpForm(forms.Form):
    name = forms.CharField(label=_("Name of your programme"), max_length=200)
    email = forms.EmailField(label=_("Your e-mail address"), max_length=254)
    password = forms.CharField(
        label=_("A password"),
        strip=False,
        validators=[validate_password],
        help_text=_("At least ten characters."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
