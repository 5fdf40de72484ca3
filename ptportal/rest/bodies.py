"""A page's form as the body of a request, so that pages and REST check their input alike."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from evaluation.tables.writing import rows_csv
from ptportal.pages.forms import TableForm

_MANY = (forms.MultipleChoiceField, forms.ModelMultipleChoiceField)
_CELL = {"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}]}
_ROWS = {
    "type": "array",
    "items": {"type": "object", "additionalProperties": _CELL},
    "description": "The table as JSON.",
}
MOST_COLUMNS = 1000


def filled(request: Request, form: forms.BaseForm, keep: Mapping[str, Any] | None = None) -> Any:
    """Bind an unbound form to the request's body, and check it. A field that is left out has its value in `keep`."""
    if not isinstance(request.data, dict):
        raise ValidationError(_("The body must be a JSON object."))
    sent = {name: request.data[name] for name in request.data if name not in request.FILES}
    if isinstance(form, TableForm) and "rows" in sent:
        sent["table"] = _as_csv(sent.pop("rows"))
    faults = {name: [_("There is no such field.")] for name in (*sent, *request.FILES) if name not in form.fields}
    data = {name: (keep or {}).get(name, field.initial) for name, field in form.fields.items()}
    for name in sent.keys() - faults.keys():
        field, value = form.fields[name], sent[name]
        if not _fits(field, value, typed=not isinstance(request.data, MultiValueDict)):
            faults[name] = [_("This is not of the type that the schema states.")]
        data[name] = str(value) if type(value) in (int, Decimal) else value
    if faults:
        raise ValidationError(faults)
    form.data, form.files, form.is_bound = data, request.FILES, True
    if not form.is_valid():
        errors = form.errors.get_json_data()
        raise ValidationError(
            {name.replace("__all__", "non_field_errors"): [item["message"] for item in errors[name]] for name in errors}
        )
    return form


def cleaned(request: Request, form: forms.BaseForm, keep: Mapping[str, Any] | None = None) -> dict[str, Any]:
    return dict(filled(request, form, keep).cleaned_data)


def _is_cell(value: object) -> bool:
    return value is None or type(value) in (str, int, Decimal)


def _fits(field: forms.Field, value: object, typed: bool) -> bool:
    if isinstance(field, _MANY):
        return isinstance(value, list) and all(map(_is_cell, value))
    if isinstance(field, forms.FileField):
        return False
    return isinstance(value, bool) if typed and isinstance(field, forms.BooleanField) else _is_cell(value)


def _as_csv(rows: object) -> str:
    if not isinstance(rows, list) or not all(
        isinstance(row, dict) and all(map(_is_cell, row.values())) for row in rows
    ):
        raise ValidationError({"rows": [_("This must be a list of objects that hold text and numbers.")]})
    header = list(dict.fromkeys(name for row in rows for name in row))
    if len(header) * len(rows) > 5_000_000 or len(header) > MOST_COLUMNS:
        raise ValidationError({"rows": [_("The table has too many columns.")]})
    return "".join(rows_csv(header, ([row.get(name) for name in header] for row in rows)))


def body_schema(form: Any, partial: bool) -> dict[str, Any]:
    """By media type. A form with a file can also be sent as multipart."""
    fields: dict[str, forms.Field] = getattr(form, "described_fields", lambda: form.base_fields)()
    files = [name for name, field in fields.items() if isinstance(field, forms.FileField)]
    required = [name for name, field in fields.items() if field.required and field.initial is None and not partial]

    def described(properties: dict[str, Any]) -> dict[str, Any]:
        needed = [name for name in required if name in properties]
        return {"type": "object", "properties": properties, "additionalProperties": False} | (
            {"required": needed} if needed else {}
        )

    properties = {name: _property(field) for name, field in fields.items()}
    texts = {name: about for name, about in properties.items() if name not in files}
    schemas = (
        {"application/json": described(texts | ({"rows": _ROWS} if issubclass(form, TableForm) else {}))}
        if texts
        else {}
    )
    return schemas | ({"multipart/form-data": described(properties)} if files else {})


def _property(field: forms.Field) -> dict[str, Any]:
    about: dict[str, Any] = {"type": "string", "description": f"{field.label or ''}. {field.help_text}".strip(". ")}
    if isinstance(field, forms.BooleanField):
        return about | {"type": "boolean"}
    if isinstance(field, forms.FileField):
        return about | {"format": "binary"}
    if isinstance(field, forms.ModelMultipleChoiceField):
        return about | {"type": "array", "items": {"type": "integer"}}
    if isinstance(field, forms.ModelChoiceField):
        about["type"] = "string" if field.to_field_name else "integer"
    elif isinstance(field, forms.IntegerField):
        limits = {"minimum": field.min_value, "maximum": field.max_value}
        about |= {name: limit for name, limit in limits.items() if limit is not None}
        about["type"] = "number" if isinstance(field, forms.FloatField) else "integer"
    elif isinstance(field, forms.DateField | forms.DateTimeField):
        about["format"] = "date" if isinstance(field, forms.DateField) else "date-time"
    elif isinstance(field, forms.ChoiceField) and len(choices := [value for value, _label in field.choices]) < 20:  # type: ignore[union-attr,misc]
        return about | {"enum": choices}
    elif most := getattr(field, "max_length", None):
        about["maxLength"] = most
    return about | ({} if field.required else {"nullable": True})
