from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

import evaluation
from evaluation.rounds import REFERENCE_COLUMNS, measurand_label
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.techniques.models import TechniqueFields

validate_code = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9._-]{0,39}\Z",
    _("A round's code has up to 40 letters, digits, points, hyphens and underscores, and no spaces."),
)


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
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    published_version = models.PositiveIntegerField(null=True)
    # Counts changes to what results are read against, so that a reading made before one is not stored after it.
    layout_version = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)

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
    options = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sample", "name"], name="one_measurand_for_each_name")]
        ordering = ["pk"]

    def __str__(self) -> str:
        return measurand_label(self.sample.name, self.name)

    def definition(self) -> evaluation.Measurand:
        references = {column: getattr(self, column) for column in REFERENCE_COLUMNS}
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

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "code"], name="one_participation_for_each_code")]
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.round.code} {self.code}"

    @property
    def query(self) -> str:
        """What names this participation in a page's address."""
        return "?" + urlencode({"participant": self.code})
