from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

import evaluation
from evaluation.rounds import STATED_COLUMNS, measurand_label
from evaluation.schemes.presets import find_scheme
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.techniques.models import TechniqueFields

validate_code = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9._-]{0,39}\Z",
    _("A round's code has up to 40 letters, digits, points, hyphens and underscores, and no spaces."),
)


def usual_preparations() -> list[str]:
    return [
        "None",
        "Loose powder",
        "Pressed pellet",
        "Fused bead",
        "Acid digestion",
        "Fusion",
        "Extraction",
        "Dilution",
    ]


def usual_calibrations() -> list[str]:
    return [
        "External standards",
        "Matrix-matched standards",
        "Standard addition",
        "Isotope dilution",
        "Reference materials",
    ]


class Round(models.Model):
    """Every write to a round, or to anything in it, first locks this row."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        OPEN = "open", _("Open")
        CLOSED = "closed", _("Closed")
        EVALUATED = "evaluated", _("Evaluated")
        PUBLISHED = "published", _("Published")

    programme = models.ForeignKey(Programme, models.PROTECT, related_name="rounds")
    code = models.CharField(max_length=40, unique=True, validators=[validate_code])
    title = models.CharField(max_length=300)
    material = models.CharField(max_length=300)
    instructions = models.TextField(blank=True)
    source = models.TextField(blank=True)
    scheme = models.CharField(max_length=40, default="iso13528")
    options = models.JSONField(default=dict)
    deadline = models.DateTimeField(null=True)
    time_zone = models.CharField(max_length=60, default="UTC")
    accepts_late = models.BooleanField(default=False)
    replicates = models.PositiveSmallIntegerField(null=True)
    technique_required = models.BooleanField(default=False)
    attachment_required = models.BooleanField(default=False)
    # Others see a preparation only if it is one of these: free text could name its laboratory.
    preparations = models.JSONField(default=usual_preparations)
    staff = models.TextField(blank=True)
    matrix = models.TextField(blank=True)
    preparation = models.TextField(blank=True)
    checks = models.TextField(blank=True)
    methods = models.TextField(blank=True)
    apply_by = models.DateField(null=True, blank=True)
    dispatch_on = models.DateField(null=True, blank=True)
    report_by = models.DateField(null=True, blank=True)
    announced = models.BooleanField(default=False)
    remind_days = models.PositiveSmallIntegerField(null=True, blank=True, default=7)
    closes_itself = models.BooleanField(default=False)
    # If it is set, each participant gets so many of the samples, and knows them only by its items' labels.
    samples_each = models.PositiveSmallIntegerField(null=True, blank=True)
    preliminary_version = models.PositiveIntegerField(null=True)
    calibrations = models.JSONField(default=usual_calibrations)
    report_texts = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    published_version = models.PositiveIntegerField(null=True)
    # Counts changes to what results are read against, so that a reading made before one is not stored after it.
    layout_version = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(Lower("code"), name="one_round_for_each_code"),
            models.CheckConstraint(
                condition=models.Q(status="published", published_version__isnull=False)
                | (~models.Q(status="published") & models.Q(published_version=None)),
                name="published_rounds_have_a_version",
            ),
        ]
        ordering = ["-created_at", "-pk"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.code])

    @property
    def day(self) -> date:
        """Where it stands in a history: at its deadline, or when it was closed if that was earlier."""
        ended = min(filter(None, (self.deadline, self.closed_at)), default=self.created_at)
        return ended.astimezone(ZoneInfo(self.time_zone)).date()

    @property
    def certifies(self) -> bool:
        return find_scheme(self.scheme).certifies

    @property
    def shows_scores(self) -> bool:
        return bool(self.published_version or self.preliminary_version)

    @property
    def takes_applications(self) -> bool:
        today = timezone.localdate(timezone=ZoneInfo(self.time_zone))
        return self.announced and not self.closed and not self.past_deadline and today <= (self.apply_by or today)

    @property
    def closed(self) -> bool:
        return self.status not in (self.Status.DRAFT, self.Status.OPEN)

    @property
    def past_deadline(self) -> bool:
        return self.deadline is not None and timezone.now() > self.deadline


class Sample(models.Model):
    """A round with one sample need not name it."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="samples")
    name = models.CharField(max_length=40, blank=True)
    description = models.CharField(max_length=300, blank=True)
    level = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "name"], name="one_sample_for_each_name")]
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or str(_("The sample"))


class Measurand(models.Model):
    """Reference figures are text, so that they keep their digits. They and `options` are the coordinators' secret."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="measurands")
    sample = models.ForeignKey(Sample, models.CASCADE, related_name="measurands")
    name = models.CharField(max_length=100)
    unit = models.CharField(max_length=40)
    reference_value = models.CharField(max_length=100, blank=True)
    reference_sd = models.CharField(max_length=100, blank=True)
    reference_n = models.CharField(max_length=100, blank=True)
    reference_u = models.CharField(max_length=100, blank=True)
    reference_status = models.CharField(max_length=20, blank=True)
    trend_slope = models.CharField(max_length=100, blank=True)
    trend_origin = models.CharField(max_length=100, blank=True)
    chosen_value = models.CharField(max_length=100, blank=True)
    chosen_u = models.CharField(max_length=100, blank=True)
    assigned_reason = models.TextField(blank=True)
    plausible_min = models.CharField(max_length=100, blank=True)
    plausible_max = models.CharField(max_length=100, blank=True)
    decimals = models.CharField(max_length=2, blank=True)
    options = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sample", "name"], name="one_measurand_for_each_name")]
        ordering = ["pk"]

    def __str__(self) -> str:
        return measurand_label(self.sample.name, self.name)

    def definition(self) -> evaluation.Measurand:
        references = {column: getattr(self, column) for column in STATED_COLUMNS}
        return evaluation.Measurand(self.name, self.unit, self.sample.name, options=self.options, **references)


class Technique(TechniqueFields):
    """The round's own copy: a code may come to mean something else in the programme's list."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="techniques")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "code"], name="one_technique_for_each_code")]
        ordering = ["pk"]


class Participation(models.Model):
    """The only link between a code and a laboratory. An imported round's codes start with none."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="participations")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, null=True, related_name="participations")
    code = models.CharField(max_length=40)
    # Of the submission in force; 0 while there is none.
    revision = models.PositiveIntegerField(default=0)
    submitted_at = models.DateTimeField(null=True)
    result_count = models.PositiveIntegerField(default=0)
    late = models.BooleanField(default=False)
    extended_to = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)
    reminded_of = models.DateTimeField(null=True, help_text="The deadline that it was last reminded of.")
    may_be_named = models.BooleanField(default=False, help_text="In the report's list of laboratories.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "code"], name="one_participation_for_each_code")]
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.round.code} {self.code}"

    @property
    def deadline(self) -> datetime | None:
        return max(filter(None, (self.round.deadline, self.extended_to)), default=None)

    @property
    def past_deadline(self) -> bool:
        return self.deadline is not None and timezone.now() > self.deadline

    @property
    def may_withdraw_or_return(self) -> bool:
        """By itself. A coordinator always may."""
        return not (self.round.closed or self.past_deadline)

    @property
    def time_zone(self) -> str:
        return self.laboratory.time_zone if self.laboratory else self.round.time_zone

    @property
    def standing(self) -> str:
        """One of withdrawn, late, submitted, missing and awaited."""
        if self.withdrawn_at:
            return "withdrawn"
        if self.revision:
            return "late" if self.late else "submitted"
        return "missing" if self.round.closed or self.past_deadline else "awaited"

    @property
    def why_not_taking_results(self) -> str | None:
        """The one rule for every way in which the laboratory itself sends results."""
        if self.round.status == Round.Status.DRAFT:
            return gettext("The round is not open yet.")
        if self.round.closed:
            asked = self.round.certifies and self.open_requests.exists() and not self.withdrawn_at
            return None if asked else gettext("The round is closed, and takes no more results.")
        if self.withdrawn_at:
            return gettext("This participant has withdrawn from the round.")
        if self.past_deadline and not self.round.accepts_late:
            return gettext("The deadline has passed. Ask the coordinator if you need more time.")
        return None

    @property
    def open_requests(self) -> "models.QuerySet[RevisionRequest]":
        return self.revision_requests.filter(answered_at=None)

    @property
    def query(self) -> str:
        """What names this participation in a page's address."""
        return "?" + urlencode({"participant": self.code})


class Item(models.Model):
    """One participant's portion of a sample. It has a `label` if the round hides which sample that is."""

    participation = models.ForeignKey(Participation, models.CASCADE, related_name="items")
    sample = models.ForeignKey(Sample, models.CASCADE, related_name="items")
    label = models.CharField(max_length=40, blank=True)
    number = models.CharField(max_length=40, blank=True)
    area = models.CharField(max_length=60, blank=True)
    load = models.CharField(max_length=60, blank=True)
    remark = models.CharField(max_length=300, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["participation", "sample"], name="one_item_of_each_sample")]
        ordering = ["label", "sample_id"]

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        """What its participant knows it by."""
        return self.label or self.sample.name


class RevisionRequest(models.Model):
    """It lets a laboratory send one data set again after a certification has closed. `sample` is as it knows it."""

    participation = models.ForeignKey(Participation, models.CASCADE, related_name="revision_requests")
    sample = models.CharField(max_length=40, blank=True)
    measurand = models.CharField(max_length=100)
    technique = models.CharField(max_length=40, blank=True)
    message = models.TextField()
    answered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return measurand_label(self.sample, self.measurand) + f" ({self.technique})" * bool(self.technique)

    @property
    def key(self) -> tuple[str, str, str]:
        return self.sample, self.measurand, self.technique


class Notice(models.Model):
    """A change after opening, in words that every participant may read."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="notices")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    sent = models.BooleanField(default=False, db_index=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text
