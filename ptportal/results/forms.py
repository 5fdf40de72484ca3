from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.pages.forms import UploadField


class UploadForm(forms.Form):
    file = UploadField(label=_("File of results"), widget=forms.FileInput({"accept": ".csv,.tsv,.txt"}))
