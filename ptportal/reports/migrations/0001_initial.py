import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        ("scoring", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("report", "The round's report"),
                            ("draft", "Draft of the round's report"),
                            ("archive", "Archive of the round"),
                            ("material-certificate", "The material's certificate"),
                            ("participant-report", "Participant's report"),
                            ("certificate", "Certificate of participation"),
                        ],
                        max_length=30,
                    ),
                ),
                ("participant", models.CharField(blank=True, max_length=40)),
                ("laboratory_name", models.CharField(blank=True, help_text="As it is printed.", max_length=500)),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("issued_at", models.DateTimeField(null=True)),
                (
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="scoring.evaluation"
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="jobs.job"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("evaluation", "kind", "participant"), name="one_of_each_document")
                ],
            },
        ),
    ]
