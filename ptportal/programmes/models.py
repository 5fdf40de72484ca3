from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ptportal.accounts.models import User


class Programme(models.Model):
    name = models.CharField(_("Name"), max_length=200)
    provider = models.CharField(
        _("Provider"), max_length=200, blank=True, help_text=_("The organisation that runs it.")
    )
    description = models.TextField(_("Description"), max_length=5000, blank=True)
    permanent_codes = models.BooleanField(
        _("A laboratory keeps its code from round to round"),
        default=False,
        help_text=_("Whoever learns a code can then follow that laboratory through every report."),
    )
    coordinators = models.ManyToManyField(User, related_name="programmes")

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("programme", args=[self.pk])
