import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.accounts.models import User
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.rounds.models import Participation, Round


class Submission(models.Model):
    """One revision of a participant's results, whole. It is never changed."""

    class Way(models.TextChoices):
        FORM = "form", _("Form")
        UPLOAD = "upload", _("Upload")
        PASTE = "paste", _("Paste")
        API = "api", _("API")
        IMPORT = "import", _("Import")

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="submissions")
    revision = models.PositiveIntegerField()
    submitted_at = models.DateTimeField(default=timezone.now)
    submitted_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    way = models.CharField(max_length=10, choices=Way)
    digest = models.CharField(max_length=64)
    result_count = models.PositiveIntegerField()
    warnings = models.JSONField(default=list)
    statement = models.JSONField(default=dict, help_text="See `statements.py`.")
    on_behalf = models.BooleanField(default=False)
    reason = models.TextField(blank=True, help_text="Why a coordinator entered it.")
    late = models.BooleanField(default=False)
    file_name = models.CharField(max_length=255, blank=True)
    file_digest = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["participation", "revision"], name="one_of_each_revision")]
        ordering = ["-revision"]

    def __str__(self) -> str:
        return f"{self.participation} revision {self.revision}"


class Result(models.Model):
    """One replicate, as decimal text in the measurand's unit. `value` may be censored, as in `<0.5`.

    The `typed_` fields hold what was sent, where that differs.
    """

    pk = models.CompositePrimaryKey("submission", "position")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="results", db_index=False)
    position = models.IntegerField()
    sample = models.TextField()
    measurand = models.TextField()
    technique = models.TextField()
    replicate = models.TextField()
    value = models.TextField()
    uncertainty = models.TextField()
    expanded_uncertainty = models.TextField()
    coverage_factor = models.TextField()
    unit = models.TextField()
    preparation = models.TextField()
    sample_mass = models.TextField()
    calibration = models.TextField()
    remark = models.TextField()
    typed_value = models.TextField()
    typed_uncertainty = models.TextField()
    typed_expanded_uncertainty = models.TextField()
    typed_unit = models.TextField()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.measurand} {self.value} {self.unit}"


class Attachment(models.Model):
    """A raw printout, seen only by its laboratory and the coordinators."""

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="attachments")
    # Not a counter, which would tell when other laboratories attach theirs.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    name = models.CharField(max_length=255)
    digest = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Draft(models.Model):
    """The grid as it was last saved, shared by a laboratory's members. `version` counts the saves."""

    participation = models.OneToOneField(Participation, models.CASCADE, related_name="draft")
    grid = models.JSONField(null=True, help_text="Empty once it is submitted or discarded.")
    version = models.PositiveIntegerField(default=0)
    based_on = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(default=timezone.now)
    saved_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.participation} draft {self.version}"


class Preview(models.Model):
    """What someone has sent and not yet confirmed: a file, or the grid's rows as JSON. It counts for nothing.

    With no participation, it is a coordinator's import of many participants' results.
    """

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    round = models.ForeignKey(Round, models.CASCADE, related_name="previews")
    participation = models.ForeignKey(Participation, models.CASCADE, null=True, related_name="+")
    sender = models.ForeignKey(User, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    way = models.CharField(max_length=10, choices=Submission.Way)
    name = models.CharField(max_length=255, blank=True)
    content = models.BinaryField()
    answers = models.JSONField(default=dict)
    based_on = models.PositiveIntegerField(null=True)
    draft_version = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return str(self.key)

    def get_absolute_url(self) -> str:
        return reverse("results-preview", args=[self.round.code, self.key])


class HeaderMapping(models.Model):
    """What a laboratory's own headers mean, or those of a programme's imports."""

    laboratory = models.OneToOneField(Laboratory, models.CASCADE, null=True, related_name="+")
    programme = models.OneToOneField(Programme, models.CASCADE, null=True, related_name="+")
    columns = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.laboratory or self.programme)
