from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.utils.translation import gettext_lazy as _

from evaluation.errors import Question
from evaluation.tables.results import RESULTS
from ptportal.pages.forms import UploadField, UploadsField, lines, prose_field
from ptportal.results.entries import Original
from ptportal.results.statements import BASES, LONGEST_COMMENT, SAMPLE_FIELDS

LEAVE_OUT = "-"


class SendForm(forms.Form):
    file = UploadField(
        label=_("File of results"),
        required=False,
        help_text=_("CSV, TSV, xlsx, xls or ods, up to 20 MB."),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls,.ods"}),
    )
    pasted = forms.CharField(
        label=_("Or paste a table, with its header"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "class": "code", "spellcheck": "false", "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if not self.errors and bool(file) == bool(pasted.strip()):
            raise forms.ValidationError(_("Choose a file or paste a table, but not both."))
        if file:
            return {"way": "upload", "name": file.name[-255:], "content": file.read()}
        return {"way": "paste", "name": "pasted.txt", "content": pasted.encode()}


class AnswersForm(forms.Form):
    """A choice for each of the reader's questions, and for each header that has been mapped."""

    def __init__(self, *args: Any, questions: Sequence[Question], mapped: Mapping[str, str]) -> None:
        super().__init__(*args)
        asked = {question.subject for question in questions if question.kind == "column"}
        again = [
            Question("column", header, tuple(dict.fromkeys(("", *RESULTS.columns, column))))
            for header, column in mapped.items()
            if header not in asked
        ]
        self.questions = {f"{item.kind}:{item.subject}": item for item in (*questions, *again)}
        for name, question in self.questions.items():
            label, choices = _wording(question)
            initial = mapped.get(question.subject) if question.kind == "column" else None
            self.fields[name] = forms.ChoiceField(
                label=label,
                choices=[("", _("Choose…")), *choices],
                required=False,
                initial=initial or (initial == "" and LEAVE_OUT),
            )
            self.fields[name].widget.attrs["id"] = f"answer-{len(self.fields)}"

    def answers(self) -> dict[str, Any]:
        answers: dict[str, Any] = {}
        for name, question in self.questions.items():
            if not (choice := self.cleaned_data[name]):
                continue
            if question.kind in ("column", "measurand"):
                answers.setdefault(f"{question.kind}s", {})[question.subject] = "" if choice == LEAVE_OUT else choice
            else:
                answers[question.kind] = choice
        return answers


def _wording(question: Question) -> tuple[Any, list[tuple[str, Any]]]:
    if question.kind == "decimal_mark":
        return _("Which is your decimal mark?"), [
            (",", _("Comma: 1,234 is a little over one")),
            (".", _("Point: 1,234 is over a thousand")),
        ]
    if question.kind == "column":
        named = [
            (name, name.replace("_", " ").replace("value:", _("values of") + " ")) for name in question.choices if name
        ]
        return _("What is in the column “%s”?") % question.subject, [(LEAVE_OUT, _("Leave it out")), *named]
    label = _("Which sheet holds the results?") if question.kind == "sheet" else _("What is “%s”?") % question.subject
    return label, [(choice, choice) for choice in question.choices]


class AttachForm(forms.Form):
    attachments = UploadsField(
        label=_("Raw instrument printouts"),
        help_text=_("Any kind of file, up to 20 MB each. Only coordinators see them."),
    )

    def files_sent(self) -> list[Original]:
        return [Original(file.name, file.read()) for file in self.cleaned_data.get("attachments", ())]


class ConfirmationForm(AttachForm):
    """`seen` is the digest of what was shown, so that nothing else is confirmed."""

    seen = forms.CharField(widget=forms.HiddenInput)
    based_on = forms.IntegerField(widget=forms.HiddenInput, required=False)
    comment = forms.CharField(
        label=_("Comments for the coordinator"), required=False, max_length=LONGEST_COMMENT, widget=lines(3)
    )
    reason = forms.CharField(
        label=_("Why you enter these results"),
        max_length=2000,
        widget=lines(2),
        help_text=_("The laboratory sees this."),
    )
    despite_warnings = forms.BooleanField(label=_("I have read the warnings, and the values are as I mean them"))

    def __init__(self, *args: Any, samples: Sequence[str], omit: Sequence[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.samples, self.fields["attachments"].required = samples, False
        stated = {item["sample"]: item for item in self.initial.get("samples", ())}
        for at, sample in enumerate(samples):
            fields = (
                forms.CharField(label=_("Moisture in %"), max_length=20),
                forms.ChoiceField(label=_("Results refer to"), choices=[("", _("Not stated")), *BASES.items()]),
                forms.CharField(label=_("Filter load, with its unit"), max_length=60),
            )
            for name, field in zip(SAMPLE_FIELDS, fields, strict=True):
                field.required, field.initial = False, stated.get(sample, {}).get(name)
                self.fields[f"{name}_{at}"] = field
        for name in omit:
            del self.fields[name]

    def sample_fields(self) -> list[tuple[str, list[BoundField]]]:
        return [(sample, [self[f"{name}_{at}"] for name in SAMPLE_FIELDS]) for at, sample in enumerate(self.samples)]

    def statement(self) -> dict[str, Any]:
        data = self.cleaned_data
        samples = [
            {"sample": sample} | {name: data[f"{name}_{at}"] for name in SAMPLE_FIELDS}
            for at, sample in enumerate(self.samples)
        ]
        return {"comment": data["comment"], "samples": samples}


class ResultKeyForm(forms.Form):
    sample = forms.CharField(label=_("Sample"), required=False, max_length=40)
    measurand = forms.CharField(label=_("Measurand"), max_length=100)
    technique = forms.CharField(label=_("Technique"), required=False, max_length=40)


class RevisionForm(forms.Form):
    message = prose_field(_("What to check"), _("Only this laboratory reads it."), required=True, most=2000)


class DataSetRevisionForm(ResultKeyForm, RevisionForm):
    """For a program, which has no page that says which data set is meant."""
