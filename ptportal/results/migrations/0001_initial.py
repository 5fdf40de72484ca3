import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("rounds", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "way",
                    models.CharField(
                        choices=[("form", "Form"), ("upload", "Upload"), ("api", "API"), ("import", "Import")],
                        max_length=10,
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("result_count", models.PositiveIntegerField()),
                ("warnings", models.JSONField(default=list)),
                ("file_name", models.CharField(blank=True, max_length=255)),
                ("file_digest", models.CharField(blank=True, max_length=64)),
                (
                    "participation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="rounds.participation",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-revision"],
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "submission", "position", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("position", models.IntegerField()),
                ("sample", models.TextField()),
                ("measurand", models.TextField()),
                ("technique", models.TextField()),
                ("replicate", models.TextField()),
                ("value", models.TextField()),
                ("uncertainty", models.TextField()),
                ("expanded_uncertainty", models.TextField()),
                ("coverage_factor", models.TextField()),
                ("unit", models.TextField()),
                ("preparation", models.TextField()),
                ("remark", models.TextField()),
                ("typed_value", models.TextField()),
                ("typed_uncertainty", models.TextField()),
                ("typed_expanded_uncertainty", models.TextField()),
                ("typed_unit", models.TextField()),
                (
                    "submission",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="results.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("participation", "revision"), name="one_of_each_revision"),
        ),
    ]
