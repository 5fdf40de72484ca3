import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ptportal.jobs.models import Job
from ptportal.scoring.models import Evaluation


class Document(models.Model):
    """Once it has a `digest` it is issued. Only a draft, whose version is not published, is ever removed."""

    class Kind(models.TextChoices):
        REPORT = "report", _("The round's report")
        DRAFT = "draft", _("Draft of the round's report")
        ARCHIVE = "archive", _("Archive of the round")
        MATERIAL = "material-certificate", _("The material's certificate")
        PARTICIPANT = "participant-report", _("Participant's report")
        CERTIFICATE = "certificate", _("Certificate of participation")

    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=30, choices=Kind)
    participant = models.CharField(max_length=40, blank=True)
    laboratory_name = models.CharField(max_length=500, blank=True, help_text="As it is printed.")
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    digest = models.CharField(max_length=64, blank=True)
    issued_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["evaluation", "kind", "participant"], name="one_of_each_document")
        ]
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.file_name

    @property
    def file_name(self) -> str:
        code = self.evaluation.round.code
        if self.kind == self.Kind.CERTIFICATE:
            return f"{code}-certificate.pdf"
        what = f"participant-{self.participant}" if self.participant else self.kind
        return f"{code}-{what}-v{self.evaluation.version}.{self.media_type.partition('/')[2]}"

    @property
    def media_type(self) -> str:
        return "application/zip" if self.kind == self.Kind.ARCHIVE else "application/pdf"

    @property
    def serial(self) -> str:
        return self.key.hex[:8].upper()

    @property
    def verification_address(self) -> str:
        return settings.PORTAL_URL + reverse("verify", args=[self.key])


PERSONAL = (Document.Kind.PARTICIPANT, Document.Kind.CERTIFICATE)
