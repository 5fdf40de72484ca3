import re
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from evaluation.rounds import STATED_COLUMNS
from evaluation.tables.definitions import MEASURANDS
from evaluation.tables.grid import Number
from evaluation.tables.names import LONGEST_CODE, LONGEST_NAME, folded
from evaluation.tables.sources import records_table
from evaluation.tables.table import Table
from ptportal.laboratories.models import Laboratory
from ptportal.pages.forms import TableForm, day_field, lines, prose_field, time_zones
from ptportal.programmes.models import Programme
from ptportal.rounds.method_forms import OptionsForm
from ptportal.rounds.models import Round, validate_code
from ptportal.techniques.models import TechniqueList


class LocalTimeField(forms.DateTimeField):
    """A wall-clock time, which the form then places in a time zone, unless a program sent it with its offset."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        moment = super().to_python(value)
        if moment and not 1950 <= moment.year <= 2200:
            raise forms.ValidationError(_("Check the year."))
        has_offset = isinstance(value, str) and re.search(r"\d:\d\d(?:[.,]\d+)?\s*(?:Z|[+-]\d\d(?::?\d\d)?)\s*$", value)
        return moment.replace(tzinfo=None) if moment and not has_offset else moment


def in_zone(wall_clock: datetime, zone: str) -> datetime:
    if wall_clock.tzinfo:
        return wall_clock
    first, second = (wall_clock.replace(tzinfo=ZoneInfo(zone), fold=fold) for fold in (0, 1))
    if first.utcoffset() != second.utcoffset():
        raise forms.ValidationError({"deadline": _("The clocks change at this time. Choose an hour earlier or later.")})
    return first


class RoundForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=300)
    material = forms.CharField(label=_("Material"), max_length=300, help_text=_("Such as “Sandy soil”."))
    deadline = LocalTimeField(label=_("Deadline"), required=False, help_text=_("Needed before the round opens."))
    time_zone = forms.ChoiceField(label=_("Time zone of the deadline"), choices=time_zones, initial="UTC")
    instructions = forms.CharField(
        label=_("Instructions for participants"), required=False, max_length=20_000, widget=lines(6)
    )

    @staticmethod
    def initial_for(round: Round) -> dict[str, Any]:
        return vars(round) | {
            "deadline": round.deadline and timezone.make_naive(round.deadline, ZoneInfo(round.time_zone))
        }

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("deadline") and data.get("time_zone"):
            data["deadline"] = in_zone(data["deadline"], data["time_zone"])
        return data


class NewRoundForm(RoundForm):
    code = forms.CharField(
        label=_("Code"), validators=[validate_code], help_text=_("Short and permanent, such as SOIL-2027.")
    )
    samples = forms.CharField(
        label=_("Samples"), required=False, help_text=_("Their names, such as “A, B”. Leave empty for a single sample.")
    )
    techniques = forms.ModelChoiceField(
        label=_("Technique list"),
        queryset=TechniqueList.objects.none(),
        required=False,
        empty_label=_("None"),
        help_text=_("The round takes its own copy."),
    )
    copy_of = forms.ModelChoiceField(
        label=_("Start as a copy of"),
        queryset=Round.objects.none(),
        to_field_name="code",
        required=False,
        empty_label=_("Nothing: start blank"),
        help_text=_("Its samples, measurands, techniques, method, rules and plan, but no reference values or dates."),
    )
    same_laboratories = forms.BooleanField(label=_("Enrol that round's laboratories too"), required=False)
    field_order = ["code", "title", "material", "copy_of", "same_laboratories", "samples", "techniques"]

    def __init__(self, *args: Any, programme: Programme, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["techniques"].queryset = programme.technique_lists.all()  # type: ignore[attr-defined]
        self.fields["copy_of"].queryset = programme.rounds.all()  # type: ignore[attr-defined]

    def clean_samples(self) -> list[str]:
        names = [" ".join(name.split()) for name in self.cleaned_data["samples"].replace(";", ",").split(",")]
        names = [name for name in names if name]
        if len(set(map(folded, names))) < len(names) or any(len(name) > LONGEST_CODE for name in names):
            raise forms.ValidationError(_("Each sample needs a name of its own, of at most 40 characters."))
        return names


class PlanForm(forms.Form):
    announced = forms.BooleanField(
        label=_("Announce the round in public, so that laboratories can apply"), required=False
    )
    matrix = prose_field(_("Matrix"), _("What the material is, and where it comes from. Give no levels away."))
    preparation = prose_field(_("Preparation of the material"))
    checks = prose_field(_("Checks of homogeneity and stability"))
    methods = prose_field(_("Methods that participants may use"))
    staff = prose_field(_("Staff"), _("Who does what, subcontractors included."))
    apply_by = day_field(_("Last day to apply"))
    dispatch_on = day_field(_("Planned dispatch"))
    report_by = day_field(_("Planned report"))
    remind_days = forms.IntegerField(
        label=_("Reminder, in days before the deadline"),
        min_value=1,
        max_value=90,
        required=False,
        help_text=_("For those who have sent nothing. Empty for none."),
    )
    closes_itself = forms.BooleanField(
        label=_("Close and evaluate the round at its deadline"),
        required=False,
        help_text=_("It waits for any extension."),
    )


class RulesForm(forms.Form):
    replicates = forms.IntegerField(
        label=_("Replicates of each result"), min_value=1, max_value=20, required=False, help_text=_("Empty for any.")
    )
    technique_required = forms.BooleanField(label=_("Each result must name its technique"), required=False)
    attachment_required = forms.BooleanField(label=_("Raw instrument printouts must be attached"), required=False)
    accepts_late = forms.BooleanField(
        label=_("Take results after the deadline, until the round is closed"),
        required=False,
        help_text=_("They are marked as late, and evaluated like the others."),
    )
    preparations = forms.CharField(
        label=_("Sample preparations to choose from"),
        required=False,
        max_length=5000,
        widget=lines(6),
        help_text=_("One on each line. Anything else that a laboratory writes is published as “Other”."),
    )

    calibrations = prose_field(_("Calibrations to choose from"), _("The same, for a certification."))

    @staticmethod
    def initial_for(round: Round) -> dict[str, Any]:
        return vars(round) | {name: "\n".join(getattr(round, name)) for name in ("preparations", "calibrations")}

    def clean(self) -> dict[str, Any]:
        for listed in ("preparations", "calibrations"):
            names = (" ".join(line.split())[:LONGEST_NAME] for line in self.cleaned_data.get(listed, "").splitlines())
            self.cleaned_data[listed] = list(dict.fromkeys(filter(None, names)))
        return self.cleaned_data


class WithdrawalForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), required=False, max_length=2000, widget=lines(2), help_text=_("No other laboratory sees it.")
    )


class ConsentForm(forms.Form):
    may_be_named = forms.BooleanField(
        label=_("Our laboratory may be named in the report's list of participants"),
        required=False,
        help_text=_(
            "The list is alphabetical, and never shows a code. A report that is already issued stays as it is."
        ),
    )


class DeadlineForm(forms.Form):
    deadline = LocalTimeField(label=_("New deadline"))

    def __init__(self, *args: Any, zone: str, required: bool = True) -> None:
        super().__init__(*args)
        self.fields["deadline"].required = required
        self.zone = self.fields["deadline"].help_text = zone

    def clean(self) -> dict[str, Any]:
        deadline = self.cleaned_data.get("deadline")
        return {"deadline": in_zone(deadline, self.zone)} if deadline else {"deadline": None}


class SampleForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=LONGEST_CODE, required=False)
    description = forms.CharField(label=_("Description"), max_length=300, required=False)

    level = forms.FloatField(
        label=_("Level"),
        required=False,
        help_text=_("Only for drawing subsets of the samples: any number that ranks them. Participants never see it."),
    )

    def clean_name(self) -> str:
        return " ".join(self.cleaned_data["name"].split())


def _figure(label: Any, help_text: Any = "") -> forms.CharField:
    widget = forms.TextInput({"inputmode": "decimal", "class": "short"})
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=100, widget=widget)


class MeasurandForm(OptionsForm):
    """One row of `measurands.csv`. The engine's reader checks it."""

    measurand = forms.CharField(label=_("Measurand"), max_length=LONGEST_NAME, help_text=_("Such as Fe or Nitrate."))
    unit = forms.CharField(
        label=_("Unit"), max_length=LONGEST_CODE, help_text=_("Such as mg/kg, % or µg/L. Write 1 for none.")
    )
    reference_value = _figure(
        _("Reference value"), _("Hidden from participants until you publish. With none, the consensus is assigned.")
    )
    reference_status = forms.ChoiceField(
        label=_("Its status"),
        required=False,
        choices=[
            ("", _("Stated by you, if there is a value")),
            ("certified", _("Certified")),
            ("stated", _("Stated by you")),
            ("indicative", _("Indicative")),
            ("informative", _("Informative: in a certification, the value is not certified")),
        ],
    )
    reference_u = _figure(_("Its standard uncertainty"))
    reference_sd = _figure(_("Its standard deviation"), _("Outliers are judged by this."))
    reference_n = _figure(
        _("Number of results behind it"), _("With the standard deviation, this gives the uncertainty.")
    )
    chosen_value = _figure(_("Chosen value"), _("It is assigned in place of the reference value or the consensus."))
    chosen_u = _figure(_("The chosen value's standard uncertainty"))
    assigned_reason = prose_field(_("Why this assigned value"), _("It goes into the report."), most=2000)
    plausible_min = _figure(
        _("Lowest plausible value"), _("Participants see this range and are warned outside it, so keep it broad.")
    )
    plausible_max = _figure(_("Highest plausible value"))
    decimals = _figure(_("Decimals to report"), _("Participants are warned if they give another number of them."))
    trend_slope = _figure(
        _("Change from one item to the next"), _("In a certification, if the value depends on the item's number.")
    )
    trend_origin = _figure(_("Number of the item that has the certified value itself"))

    def table(self, samples: list[str]) -> Table:
        data = self.cleaned_data
        record = {name: data[name] for name in ("measurand", "unit", *STATED_COLUMNS)}
        record |= {name: Number(value) for name, value in self.options().items()}
        return records_table([record | {"sample": sample} for sample in samples], "", MEASURANDS)


class NewMeasurandForm(MeasurandForm):
    samples = forms.MultipleChoiceField(label=_("In which samples"), widget=forms.CheckboxSelectMultiple)
    field_order = ["measurand", "unit", "samples"]

    def __init__(self, *args: Any, round: Round, **kwargs: Any) -> None:
        super().__init__(*args, round=round, **kwargs)
        self.round, self.names = round, [sample.name for sample in round.samples.all()]
        if len(self.names) > 1:
            self.fields["samples"].choices = [(name, name) for name in self.names]  # type: ignore[attr-defined]
        else:
            del self.fields["samples"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        samples = data.setdefault("samples", self.names)
        for name in ("reference_value", "chosen_value"):
            if len(samples) > 1 and data.get(name):
                self.add_error(name, _("This value is for one sample. Add the samples one at a time."))
        if self.round.measurands.filter(sample__name__in=samples, name=data.get("measurand")).exists():
            self.add_error("measurand", _("The sample already has a measurand of this name."))
        return data


class MeasurandsForm(TableForm):
    schema = MEASURANDS
    table_help = _(
        "A header, then one measurand on each line. You can paste from a spreadsheet. Measurands that exist are "
        "updated, and a column that you leave out stays as it is. Add a sample column if there are several samples."
    )


class EnrolForm(forms.Form):
    laboratories = forms.ModelMultipleChoiceField(
        label=_("Laboratories"), queryset=Laboratory.objects.none(), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *args: Any, laboratories: QuerySet[Laboratory], enrolled: set[int | None]) -> None:
        super().__init__(*args)
        field: Any = self.fields["laboratories"]
        field.queryset = laboratories
        again = _("%(name)s (enrolled: gets a further code)")
        field.label_from_instance = lambda item: again % {"name": item} if item.pk in enrolled else str(item)
