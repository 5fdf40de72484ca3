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
                (
                    "reminded_of",
                    models.DateTimeField(help_text="The deadline that it was last reminded of.", null=True),
                ),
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
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="RevisionRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sample", models.CharField(blank=True, max_length=40)),
                ("measurand", models.CharField(max_length=100)),
                ("technique", models.CharField(blank=True, max_length=40)),
                ("message", models.TextField()),
                ("answered_at", models.DateTimeField(null=True)),
                (
                    "participation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revision_requests",
                        to="rounds.participation",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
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
                ("staff", models.TextField(blank=True)),
                ("matrix", models.TextField(blank=True)),
                ("preparation", models.TextField(blank=True)),
                ("checks", models.TextField(blank=True)),
                ("methods", models.TextField(blank=True)),
                ("apply_by", models.DateField(blank=True, null=True)),
                ("dispatch_on", models.DateField(blank=True, null=True)),
                ("report_by", models.DateField(blank=True, null=True)),
                ("announced", models.BooleanField(default=False)),
                ("remind_days", models.PositiveSmallIntegerField(blank=True, default=7, null=True)),
                ("closes_itself", models.BooleanField(default=False)),
                ("samples_each", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("preliminary_version", models.PositiveIntegerField(null=True)),
                ("calibrations", models.JSONField(default=ptportal.rounds.models.usual_calibrations)),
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
                ("closed_at", models.DateTimeField(null=True)),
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
        migrations.AddField(
            model_name="participation",
            name="round",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="participations", to="rounds.round"
            ),
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                ("sent", models.BooleanField(db_index=True, default=False)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="notices", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Sample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=40)),
                ("description", models.CharField(blank=True, max_length=300)),
                ("level", models.FloatField(blank=True, null=True)),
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
                ("chosen_value", models.CharField(blank=True, max_length=100)),
                ("chosen_u", models.CharField(blank=True, max_length=100)),
                ("assigned_reason", models.TextField(blank=True)),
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
            name="Item",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.CharField(blank=True, max_length=40)),
                ("number", models.CharField(blank=True, max_length=40)),
                ("area", models.CharField(blank=True, max_length=60)),
                ("load", models.CharField(blank=True, max_length=60)),
                ("remark", models.CharField(blank=True, max_length=300)),
                (
                    "participation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="items", to="rounds.participation"
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="items", to="rounds.sample"
                    ),
                ),
            ],
            options={
                "ordering": ["label", "sample_id"],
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
            model_name="item",
            constraint=models.UniqueConstraint(fields=("participation", "sample"), name="one_item_of_each_sample"),
        ),
        migrations.AddConstraint(
            model_name="technique",
            constraint=models.UniqueConstraint(fields=("round", "code"), name="one_technique_for_each_code"),
        ),
    ]
