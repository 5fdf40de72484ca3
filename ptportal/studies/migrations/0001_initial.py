import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("rounds", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="BudgetTerm",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("term", models.CharField(max_length=140)),
                ("u_percent", models.CharField(max_length=100)),
                ("source", models.TextField(blank=True)),
                (
                    "measurand",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="budget_terms", to="rounds.measurand"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("homogeneity", "Homogeneity"), ("stability", "Stability")], max_length=20
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100)),
                (
                    "readings",
                    models.JSONField(
                        help_text="Each has its measurand's id and unit, then item, replicate, value and place."
                    ),
                ),
                ("reading_count", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("retired_at", models.DateTimeField(null=True)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="studies", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
