"""The form page, and the fields that several forms share."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from evaluation import InputError, Problem
from evaluation.tables.headers import Schema
from evaluation.tables.sources import file_table
from evaluation.tables.table import Table
from evaluation.tables.writing import csv_cell
from ptportal.refusals import Conflict, Invalid


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def bound(request: HttpRequest) -> tuple[Any, Any]:
    """A form's `data` and `files`: those of a POST, and otherwise none."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[dict[str, Any]], str],
    context: Mapping[str, Any],
    template: str = "forms/page.html",
) -> HttpResponse:
    """Show a form, or `save` it and go to the address that this returns. A refusal shows on the form."""
    problems: list[Problem] = []
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            return redirect(save(form.cleaned_data))
        except (Invalid, Conflict) as refusal:
            form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
            status = refusal.status
        except InputError as error:
            for problem in error.problems:
                if problem.file:
                    problems.append(problem)
                else:
                    form.add_error(problem.column if problem.column in form.fields else None, problem.message)
    return render(request, template, {**context, "form": form, "problems": problems}, status=status)


class UploadField(forms.FileField):
    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.size > settings.MOST_UPLOAD_BYTES:
            limit = settings.MOST_UPLOAD_BYTES >> 20
            raise forms.ValidationError(_("The file is larger than %(limit)s MB.") % {"limit": limit})


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(UploadField):
    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return list(filter(None, (UploadField.clean(self, item) for item in data or [None])))


def lines(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows})


@cache
def time_zones() -> list[tuple[str, str]]:
    regions = (
        "Africa",
        "America",
        "Antarctica",
        "Arctic",
        "Asia",
        "Atlantic",
        "Australia",
        "Europe",
        "Indian",
        "Pacific",
    )
    names = ["UTC", *sorted(name for name in available_timezones() if name.split("/")[0] in regions)]
    return [(name, name.replace("_", " ")) for name in names]


class TableForm(forms.Form):
    """A table that is typed, pasted or uploaded, and read by the engine's reader."""

    schema: Schema
    table_help: object = ""

    table = forms.CharField(label=gettext_lazy("Table"), required=False, strip=False)
    file = UploadField(label=gettext_lazy("Or a file in its place"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["table"].help_text = str(self.table_help)
        self.fields["table"].widget = forms.Textarea(
            {"rows": 12, "class": "code", "spellcheck": "false", "wrap": "off"}
        )

    def read_table(self) -> Table:
        return file_table(*self.sent(), self.schema)

    def sent(self) -> tuple[bytes, str]:
        """The table's bytes, and what to call it in a message."""
        if upload := self.cleaned_data["file"]:
            return upload.read(), upload.name
        rows = self.cleaned_data["table"].splitlines()
        if rows and "," in rows[0] and "\t" not in rows[0]:
            # Cells pasted from a spreadsheet below the form's own header, which has commas.
            rows = [",".join(map(csv_cell, row.split("\t"))) if "\t" in row else row for row in rows]
        return "\n".join(rows).encode(), _("Table")


class ConfirmForm(forms.Form):
    """A page that asks before it acts."""


def day_field(label: Any, help_text: Any = "") -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    limits = [MinValueValidator(date(1950, 1, 1)), MaxValueValidator(date(2200, 1, 1))]
    return forms.DateField(label=label, help_text=help_text, required=False, widget=widget, validators=limits)


def prose_field(label: Any, help_text: Any = "", *, required: bool = False, most: int = 5000) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=most, widget=lines(3))


def valid_data(form: forms.BaseForm) -> dict[str, Any]:
    """For a form that has no page of its own on which to show an error."""
    if not form.is_valid():
        raise Invalid(" ".join(f"{name}: {' '.join(map(str, errors))}" for name, errors in form.errors.items()))
    return form.cleaned_data
