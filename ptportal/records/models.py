import uuid

from django.db import models
from django.utils import timezone

from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme


class Share(models.Model):
    """A laboratory's consent that whoever has a link may read its record. Only the link's digest is kept."""

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    laboratory = models.ForeignKey(Laboratory, models.CASCADE, related_name="shares")
    programme = models.ForeignKey(Programme, models.CASCADE, null=True, related_name="+", help_text="Empty for all.")
    recipient = models.CharField(max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.recipient

    @property
    def use_times(self) -> list[str]:
        return [use.at.isoformat() for use in self.uses.all()]

    @property
    def live(self) -> bool:
        return not self.revoked_at and timezone.now() < self.expires_at


class ShareUse(models.Model):
    share = models.ForeignKey(Share, models.CASCADE, related_name="uses")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.share} at {self.at}"
