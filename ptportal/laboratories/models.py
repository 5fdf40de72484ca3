from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_countries.fields import CountryField

from ptportal.accounts.models import User
from ptportal.programmes.models import Programme


class Laboratory(models.Model):
    """Known to its members, and to the coordinators of the programmes in which it is registered."""

    name = models.CharField(_("Name"), max_length=200)
    institution = models.CharField(_("Institution"), max_length=200, blank=True)
    country = CountryField(_("Country"), blank=True)
    address = models.TextField(_("Address for samples"), max_length=1000, blank=True)
    time_zone = models.CharField(_("Time zone"), max_length=60, default="UTC")
    members = models.ManyToManyField(User, related_name="laboratories")
    programmes = models.ManyToManyField(Programme, related_name="laboratories")

    class Meta:
        ordering = ["name", "pk"]
        verbose_name_plural = "laboratories"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("laboratory", args=[self.pk])
