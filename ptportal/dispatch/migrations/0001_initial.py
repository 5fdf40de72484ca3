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
            name="Shipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sent_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("carrier", models.CharField(blank=True, max_length=100)),
                ("tracking", models.CharField(blank=True, max_length=100)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("sent", "On its way"),
                            ("received", "Received intact"),
                            ("damaged", "Damaged"),
                            ("lost", "Lost"),
                        ],
                        default="sent",
                        max_length=10,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                ("reported_at", models.DateTimeField(null=True)),
                (
                    "participation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="shipments", to="rounds.participation"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
    ]
