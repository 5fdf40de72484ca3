from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.accounts.models import User
from ptportal.rounds.models import Participation


class Submission(models.Model):
    """One revision of a participant's results, whole. It is never changed."""

    class Way(models.TextChoices):
        FORM = "form", _("Form")
        UPLOAD = "upload", _("Upload")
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
    remark = models.TextField()
    typed_value = models.TextField()
    typed_uncertainty = models.TextField()
    typed_expanded_uncertainty = models.TextField()
    typed_unit = models.TextField()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.measurand} {self.value} {self.unit}"
