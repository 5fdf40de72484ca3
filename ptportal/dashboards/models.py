from django.db import models

from ptportal.scoring.models import Evaluation


class RenderedScores(models.Model):
    """A dashboard's main part, made ahead of the rush that follows publication. Without it, the page makes its own."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="+", db_index=False)
    participant = models.CharField(max_length=40)
    edition = models.CharField(max_length=64, help_text="Which release, template and language made it.")
    html = models.BinaryField(help_text="Compressed with zlib.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["evaluation", "participant", "edition"], name="one_rendering_of_each")
        ]

    def __str__(self) -> str:
        return self.participant
