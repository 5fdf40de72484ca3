from django.db import models
from django.urls import reverse

import evaluation
from ptportal.programmes.models import Programme


class TechniqueList(models.Model):
    """A list from which new rounds take a copy. Changing it changes no round."""

    programme = models.ForeignKey(Programme, models.CASCADE, related_name="technique_lists")
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("technique-list", args=[self.programme_id, self.pk])


class TechniqueFields(models.Model):
    code = models.CharField(max_length=40)
    name = models.CharField(max_length=300)
    abbreviation = models.CharField(max_length=40, blank=True)
    group = models.CharField(max_length=40, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.code} {self.abbreviation or self.name}"

    def definition(self) -> evaluation.Technique:
        return evaluation.Technique(self.code, self.name, self.abbreviation, self.group)


class ListedTechnique(TechniqueFields):
    listing = models.ForeignKey(TechniqueList, models.CASCADE, related_name="techniques")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["listing", "code"], name="one_technique_for_each_listed_code")]
        ordering = ["pk"]
