from django import forms

from ptportal.pages.forms import lines
from ptportal.programmes.models import Programme


class ProgrammeForm(forms.ModelForm):
    class Meta:
        model = Programme
        fields = ("name", "provider", "description")
        widgets = {"description": lines(4)}
