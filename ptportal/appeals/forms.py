from django import forms
from django.utils.translation import gettext_lazy as _

from ptportal.appeals.models import Appeal
from ptportal.pages.forms import UploadField, day_field, prose_field


class AppealForm(forms.Form):
    kind = forms.ChoiceField(label=_("This is a"), choices=Appeal.Kind.choices, widget=forms.RadioSelect)
    about = forms.CharField(label=_("What it is about"), max_length=200, help_text=_("Such as a measurand."))
    text = prose_field(_("What is wrong, and what you ask for"), required=True, most=10_000)
    evidence = UploadField(
        label=_("Evidence"), required=False, help_text=_("One file of up to 20 MB. Put several into a zip.")
    )


class AppealAnswerForm(forms.Form):
    status = forms.ChoiceField(label=_("Decision"), choices=Appeal.Status.choices[1:], widget=forms.RadioSelect)
    answer = prose_field(_("Your answer"), _("Only this laboratory reads it."), required=True, most=10_000)


class CorrectiveActionForm(forms.Form):
    cause = prose_field(
        _("The cause that you found"),
        _("Coordinators see this, and so does anyone you share your record with."),
        required=True,
    )
    action = prose_field(_("What you did, or will do"), required=True)
    done_on = day_field(_("Done on"))
