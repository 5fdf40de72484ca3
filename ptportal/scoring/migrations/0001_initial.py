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
            name="Evaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("engine_version", models.CharField(max_length=40)),
                ("scheme", models.CharField(max_length=40)),
                ("options", models.JSONField()),
                ("inputs", models.JSONField()),
                ("digest", models.CharField(max_length=64)),
                ("counts", models.JSONField(help_text="Of participants, results, scored results and each signal.")),
                ("published_at", models.DateTimeField(null=True)),
                ("reason", models.TextField(blank=True, help_text="Why it amends an earlier published version.")),
                (
                    "issue",
                    models.JSONField(
                        default=dict, help_text="What its documents say besides the figures, as at publication."
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="evaluations", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["-version"],
            },
        ),
        migrations.CreateModel(
            name="Score",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "evaluation", "position", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("position", models.IntegerField()),
                ("sample", models.TextField()),
                ("measurand", models.TextField()),
                ("participant", models.TextField()),
                ("technique", models.TextField()),
                ("reported", models.TextField()),
                ("reported_uncertainty", models.TextField()),
                ("replicates", models.IntegerField()),
                ("flag", models.TextField()),
                ("signal", models.TextField()),
                ("u_class", models.TextField()),
                ("hint", models.TextField()),
                ("hint_detail", models.TextField()),
                ("value", models.FloatField(null=True)),
                ("uncertainty", models.FloatField(null=True)),
                ("z", models.FloatField(null=True)),
                ("z_prime", models.FloatField(null=True)),
                ("zeta", models.FloatField(null=True)),
                ("en", models.FloatField(null=True)),
                ("ratio", models.FloatField(null=True)),
                ("d_percent", models.FloatField(null=True)),
                ("pa", models.FloatField(null=True)),
                ("z_u", models.FloatField(null=True)),
                ("z_k05", models.FloatField(null=True)),
                ("z_k10", models.FloatField(null=True)),
                ("z_k15", models.FloatField(null=True)),
                ("u_k05", models.FloatField(null=True)),
                ("u_k10", models.FloatField(null=True)),
                ("u_k15", models.FloatField(null=True)),
                ("sd", models.FloatField(null=True)),
                ("mandel_h", models.FloatField(null=True)),
                ("mandel_k", models.FloatField(null=True)),
                (
                    "evaluation",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scores",
                        to="scoring.evaluation",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Table",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=40)),
                ("rows", models.JSONField()),
                (
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tables", to="scoring.evaluation"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Trial",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("scheme", models.CharField(max_length=40)),
                ("options", models.JSONField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("outcome", models.JSONField(help_text="See `trials.py`. Empty until its job is done.", null=True)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="trials", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sample", models.CharField(blank=True, max_length=40)),
                ("measurand", models.CharField(max_length=100)),
                ("participant", models.CharField(max_length=40)),
                ("technique", models.CharField(blank=True, max_length=40)),
                ("flag", models.CharField(max_length=20)),
                ("reason", models.TextField()),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="decisions", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("round", "sample", "measurand", "participant", "technique"),
                        name="one_decision_for_each_result",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="evaluation",
            constraint=models.UniqueConstraint(fields=("round", "version"), name="one_of_each_version"),
        ),
        migrations.AddIndex(
            model_name="score",
            index=models.Index(fields=["evaluation", "participant"], name="scoring_sco_evaluat_6e945e_idx"),
        ),
        migrations.AddConstraint(
            model_name="table",
            constraint=models.UniqueConstraint(fields=("evaluation", "name"), name="one_table_of_each_name"),
        ),
    ]
