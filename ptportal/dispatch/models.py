from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.rounds.models import Participation


class Shipment(models.Model):
    """All of a participant's items in one parcel. A later one replaces one that was lost or damaged."""

    class Status(models.TextChoices):
        SENT = "sent", _("On its way")
        RECEIVED = "received", _("Received intact")
        DAMAGED = "damaged", _("Damaged")
        LOST = "lost", _("Lost")

    participation = models.ForeignKey(Participation, models.CASCADE, related_name="shipments")
    sent_at = models.DateTimeField(default=timezone.now)
    carrier = models.CharField(max_length=100, blank=True)
    tracking = models.CharField(max_length=100, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.SENT)
    note = models.TextField(blank=True)
    reported_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.participation} {self.status}"

    @property
    def needs_replacing(self) -> bool:
        return self.status in (self.Status.DAMAGED, self.Status.LOST)
