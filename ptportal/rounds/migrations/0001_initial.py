import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.db import migrations, models

import ptportal.rounds.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("laboratories", "0001_initial"),
        ("programmes", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Round",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=40,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9][A-Za-z0-9._-]{0,39}\\Z",
                                "A round's code has up to 40 letters, digits, points, hyphens and underscores, and no spaces.",
                            )
                        ],
                    ),
                ),
                ("title", models.CharField(max_length=300)),
                ("material", models.CharField(max_length=300)),
                ("instructions", models.TextField(blank=True)),
                ("source", models.TextField(blank=True)),
                ("scheme", models.CharField(default="iso13528", max_length=40)),
                ("options", models.JSONField(default=dict)),
                ("deadline", models.DateTimeField(null=True)),
                ("time_zone", models.CharField(default="UTC", max_length=60)),
                ("accepts_late", models.BooleanField(default=False)),
                ("replicates", models.PositiveSmallIntegerField(null=True)),
                ("technique_required", models.BooleanField(default=False)),
                ("attachment_required", models.BooleanField(default=False)),
                ("preparations", models.JSONField(default=ptportal.rounds.models.usual_preparations)),
                ("report_texts", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("open", "Open"),
                            ("closed", "Closed"),
                            ("evaluated", "Evaluated"),
                            ("published", "Published"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("published_version", models.PositiveIntegerField(null=True)),
                ("layout_version", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "programme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="rounds", to="programmes.programme"
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Participation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=40)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("submitted_at", models.DateTimeField(null=True)),
                ("result_count", models.PositiveIntegerField(default=0)),
                ("late", models.BooleanField(default=False)),
                ("extended_to", models.DateTimeField(null=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                ("may_be_named", models.BooleanField(default=False, help_text="In the report's list of laboratories.")),
                (
                    "laboratory",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="participations",
                        to="laboratories.laboratory",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="participations", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Sample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=40)),
                ("description", models.CharField(blank=True, max_length=300)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="samples", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Measurand",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("unit", models.CharField(max_length=40)),
                ("reference_value", models.CharField(blank=True, max_length=100)),
                ("reference_sd", models.CharField(blank=True, max_length=100)),
                ("reference_n", models.CharField(blank=True, max_length=100)),
                ("reference_u", models.CharField(blank=True, max_length=100)),
                ("reference_status", models.CharField(blank=True, max_length=20)),
                ("trend_slope", models.CharField(blank=True, max_length=100)),
                ("trend_origin", models.CharField(blank=True, max_length=100)),
                ("plausible_min", models.CharField(blank=True, max_length=100)),
                ("plausible_max", models.CharField(blank=True, max_length=100)),
                ("decimals", models.CharField(blank=True, max_length=2)),
                ("options", models.JSONField(default=dict)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="measurands", to="rounds.round"
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="measurands", to="rounds.sample"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Technique",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=40)),
                ("name", models.CharField(max_length=300)),
                ("abbreviation", models.CharField(blank=True, max_length=40)),
                ("group", models.CharField(blank=True, max_length=40)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="techniques", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("code"), name="one_round_for_each_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("published_version__isnull", False), ("status", "published")),
                    models.Q(models.Q(("status", "published"), _negated=True), ("published_version", None)),
                    _connector="OR",
                ),
                name="published_rounds_have_a_version",
            ),
        ),
        migrations.AddConstraint(
            model_name="participation",
            constraint=models.UniqueConstraint(fields=("round", "code"), name="one_participation_for_each_code"),
        ),
        migrations.AddConstraint(
            model_name="sample",
            constraint=models.UniqueConstraint(fields=("round", "name"), name="one_sample_for_each_name"),
        ),
        migrations.AddConstraint(
            model_name="measurand",
            constraint=models.UniqueConstraint(fields=("sample", "name"), name="one_measurand_for_each_name"),
        ),
        migrations.AddConstraint(
            model_name="technique",
            constraint=models.UniqueConstraint(fields=("round", "code"), name="one_technique_for_each_code"),
        ),
    ]
