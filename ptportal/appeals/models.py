import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.rounds.models import Participation


class Appeal(models.Model):
    """Seen only by its laboratory and the coordinators."""

    class Kind(models.TextChoices):
        CORRECTION = "correction", _("Request for a correction")
        APPEAL = "appeal", _("Appeal against the evaluation")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Awaits an answer")
        UPHELD = "upheld", _("Upheld")
        REJECTED = "rejected", _("Rejected")

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    participation = models.ForeignKey(Participation, models.PROTECT, related_name="appeals")
    kind = models.CharField(max_length=20, choices=Kind)
    about = models.CharField(max_length=200)
    text = models.TextField()
    evidence_name = models.CharField(max_length=255, blank=True)
    evidence_digest = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    answer = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.about

    def get_absolute_url(self) -> str:
        return reverse("appeal", args=[self.participation.round.code, self.key])


class CorrectiveAction(models.Model):
    """It names a result and not a score, so that it outlasts an amendment."""

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="corrective_actions")
    sample = models.CharField(max_length=40, blank=True)
    measurand = models.CharField(max_length=100)
    technique = models.CharField(max_length=40, blank=True)
    cause = models.TextField()
    action = models.TextField()
    done_on = models.DateField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["participation", "sample", "measurand", "technique"], name="one_action_for_each_result"
            )
        ]
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.measurand
