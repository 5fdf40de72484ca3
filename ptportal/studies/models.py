from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ptportal.rounds.models import Measurand, Round


class Study(models.Model):
    """Its readings never change, as evaluations refer to them. A new upload retires it."""

    class Kind(models.TextChoices):
        HOMOGENEITY = "homogeneity", _("Homogeneity")
        STABILITY = "stability", _("Stability")

    round = models.ForeignKey(Round, models.CASCADE, related_name="studies")
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=100, blank=True)
    readings = models.JSONField(
        help_text="Each has its measurand's id and unit, then item, replicate, value and place."
    )
    reading_count = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    retired_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.kind} {self.name}".strip()


class BudgetTerm(models.Model):
    measurand = models.ForeignKey(Measurand, models.CASCADE, related_name="budget_terms")
    term = models.CharField(max_length=140)
    u_percent = models.CharField(max_length=100)
    source = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.term
