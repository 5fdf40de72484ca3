from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.laboratories.models import Laboratory
from ptportal.pages.forms import lines, time_zones


class LaboratoryForm(forms.ModelForm):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones, initial="UTC")

    class Meta:
        model = Laboratory
        fields = ("name", "institution", "country", "address", "time_zone")
        widgets = {"address": lines(3)}


class NewLaboratoryForm(LaboratoryForm):
    email = forms.EmailField(
        label=_("Contact's e-mail address"),
        max_length=254,
        help_text=_("They get a message that says how to sign in, and can then add their colleagues."),
    )
    field_order = ["name", "email"]
