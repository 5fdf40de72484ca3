from django.db import models
from django.urls import reverse
from django.utils import timezone

import evaluation
from ptportal.accounts.models import User
from ptportal.rounds.models import Round


class Decision(models.Model):
    """The coordinator's flag on a result. With no technique it covers all of the participant's techniques."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="decisions")
    sample = models.CharField(max_length=40, blank=True)
    measurand = models.CharField(max_length=100)
    participant = models.CharField(max_length=40)
    technique = models.CharField(max_length=40, blank=True)
    flag = models.CharField(max_length=20)
    reason = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["round", "sample", "measurand", "participant", "technique"], name="one_decision_for_each_result"
            )
        ]
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.participant} {self.measurand}: {self.flag}"

    def definition(self) -> evaluation.Decision:
        return evaluation.Decision(
            self.participant, self.measurand, self.flag, self.reason, self.technique, self.sample
        )


class Evaluation(models.Model):
    """One version of a round's scores. Only its publication is ever added to it.

    `inputs` holds all that it was computed from (see `inputs.py`), and `digest` shows when those have changed.
    """

    round = models.ForeignKey(Round, models.PROTECT, related_name="evaluations")
    version = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    engine_version = models.CharField(max_length=40)
    scheme = models.CharField(max_length=40)
    options = models.JSONField()
    inputs = models.JSONField()
    digest = models.CharField(max_length=64)
    counts = models.JSONField(help_text="Of participants, results, scored results and each signal.")
    published_at = models.DateTimeField(null=True)
    published_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    reason = models.TextField(blank=True, help_text="Why it amends an earlier published version.")
    issue = models.JSONField(default=dict, help_text="What its documents say besides the figures, as at publication.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "version"], name="one_of_each_version")]
        ordering = ["-version"]

    def __str__(self) -> str:
        return f"{self.round} version {self.version}"

    @property
    def query(self) -> str:
        return f"?version={self.version}"


class Table(models.Model):
    """One of the result tables that are read whole: all but the scores."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="tables")
    name = models.CharField(max_length=40)
    rows = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["evaluation", "name"], name="one_table_of_each_name")]

    def __str__(self) -> str:
        return self.name


class Score(models.Model):
    """A row of the scores table. A field is named as its column, without the point: `z_k05` for `z_k0.5`."""

    pk = models.CompositePrimaryKey("evaluation", "position")
    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="scores", db_index=False)
    position = models.IntegerField()
    sample = models.TextField()
    measurand = models.TextField()
    participant = models.TextField()
    technique = models.TextField()
    reported = models.TextField()
    reported_uncertainty = models.TextField()
    replicates = models.IntegerField()
    flag = models.TextField()
    signal = models.TextField()
    u_class = models.TextField()
    hint = models.TextField()
    hint_detail = models.TextField()
    value = models.FloatField(null=True)
    uncertainty = models.FloatField(null=True)
    z = models.FloatField(null=True)
    z_prime = models.FloatField(null=True)
    zeta = models.FloatField(null=True)
    en = models.FloatField(null=True)
    ratio = models.FloatField(null=True)
    d_percent = models.FloatField(null=True)
    pa = models.FloatField(null=True)
    z_u = models.FloatField(null=True)
    z_k05 = models.FloatField(null=True)
    z_k10 = models.FloatField(null=True)
    z_k15 = models.FloatField(null=True)
    u_k05 = models.FloatField(null=True)
    u_k10 = models.FloatField(null=True)
    u_k15 = models.FloatField(null=True)
    sd = models.FloatField(null=True)
    mandel_h = models.FloatField(null=True)
    mandel_k = models.FloatField(null=True)

    class Meta:
        indexes = [models.Index(fields=["evaluation", "participant"])]
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.participant} {self.measurand}"


class Trial(models.Model):
    """The round evaluated by its own method and by another, for the coordinators alone. It stores no scores."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="trials")
    scheme = models.CharField(max_length=40)
    options = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    outcome = models.JSONField(null=True, help_text="See `trials.py`. Empty until its job is done.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.round} by {self.scheme}"

    def get_absolute_url(self) -> str:
        return reverse("method-trial", args=[self.round.code, self.pk])


def score_field(column: str) -> str:
    return column.replace(".", "")
