from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone


class Event(models.Model):
    """One write. `actor_label` and `subject` are text, so that they outlive what they name.

    A trigger refuses to delete a row, or to change one unless that marks it as `redacted`.
    """

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_label = models.CharField(max_length=254)
    action = models.CharField(max_length=60)
    subject = models.CharField(max_length=400)
    programme_id = models.BigIntegerField(null=True, db_index=True)
    laboratory_id = models.BigIntegerField(null=True, db_index=True)
    redacted = models.BooleanField(default=False, help_text="Whether personal data were erased from it.")
    before = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    after = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"
