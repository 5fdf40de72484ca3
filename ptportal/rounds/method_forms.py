"""Forms for the scheme and its options."""

from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.utils.translation import gettext_lazy as _

from evaluation.errors import CellError
from evaluation.schemes.options import CHOICES, OPTION_NAMES, OptionValue, parse_option
from evaluation.schemes.presets import SCHEMES, find_scheme
from evaluation.tables.numbers import Notation
from ptportal.rounds.method_words import CHOICE_WORDS, OPTION_GROUPS, OPTION_WORDS, SCHEME_WORDS, value_words
from ptportal.rounds.models import Round


class OptionsForm(forms.Form):
    """A field for each option. One left empty takes the value of the level above: the round's, or the scheme's."""

    def __init__(self, *args: Any, round: Round | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        inherited = find_scheme(round.scheme).options(round.options) if round else None
        for name in OPTION_NAMES:
            label, help_text = OPTION_WORDS[name]
            empty: object = _("As in the scheme")
            if inherited:
                empty = _("As in the round: %s") % value_words(name, getattr(inherited, name))
            self.fields[name] = _option_field(name, empty, label=label, help_text=help_text, required=False)

    @classmethod
    def described_fields(cls) -> dict[str, forms.Field]:
        return cls().fields

    def own_fields(self) -> list[BoundField]:
        return [field for field in self.visible_fields() if field.name not in OPTION_NAMES]

    def option_fields(self) -> list[BoundField]:
        return [self[name] for name in OPTION_NAMES]

    def option_groups(self) -> list[tuple[Any, list[BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in OPTION_GROUPS]

    def shows_options(self) -> bool:
        return any(field.value() not in (None, "") or field.errors for field in self.option_fields())

    def options(self) -> dict[str, OptionValue]:
        return {name: self.cleaned_data[name] for name in OPTION_NAMES if self.cleaned_data[name] != ""}


class NumberOptionField(forms.CharField):
    def __init__(self, option: str, **kwargs: Any) -> None:
        super().__init__(max_length=60, **kwargs)
        self.option = option

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return parse_option(self.option, Notation.of([[text]]).read(text)) if text else ""
        except CellError as error:
            raise forms.ValidationError(str(error)) from None


def _option_field(name: str, empty: Any, **kwargs: Any) -> forms.Field:
    if name in CHOICES:
        choices = [("", empty), *((choice, CHOICE_WORDS[name][choice]) for choice in CHOICES[name])]
        return forms.ChoiceField(choices=choices, **kwargs)
    return NumberOptionField(name, widget=forms.TextInput({"inputmode": "decimal", "placeholder": empty}), **kwargs)


class MethodForm(OptionsForm):
    scheme = forms.ChoiceField(
        label=_("Scheme"), choices=[(name, SCHEME_WORDS[name][0]) for name in SCHEMES], widget=forms.RadioSelect
    )

    def presets(self) -> list[tuple[Any, list[str]]]:
        """The options in which the schemes differ, with each scheme's value."""
        rows = [
            (OPTION_WORDS[name][0], [value_words(name, getattr(scheme.preset, name)) for scheme in SCHEMES.values()])
            for name in OPTION_NAMES
        ]
        return [(label, values) for label, values in rows if len(set(values)) > 1]

    def schemes(self) -> list[tuple[Any, Any]]:
        """Each scheme's radio button with its line of help."""
        return [(button, SCHEME_WORDS[button.data["value"]][1]) for button in self["scheme"]]
