import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.laboratories.models import Laboratory
from ptportal.rounds.models import Round


class Application(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting", _("Awaits an answer")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    round = models.ForeignKey(Round, models.CASCADE, related_name="applications")
    laboratory = models.ForeignKey(Laboratory, models.CASCADE, related_name="applications")
    message = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    answer = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.laboratory} for {self.round}"
