from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Programme",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                (
                    "provider",
                    models.CharField(
                        blank=True, help_text="The organisation that runs it.", max_length=200, verbose_name="Provider"
                    ),
                ),
                ("description", models.TextField(blank=True, max_length=5000, verbose_name="Description")),
                (
                    "permanent_codes",
                    models.BooleanField(
                        default=False,
                        help_text="Whoever learns a code can then follow that laboratory through every report.",
                        verbose_name="A laboratory keeps its code from round to round",
                    ),
                ),
                ("coordinators", models.ManyToManyField(related_name="programmes", to=settings.AUTH_USER_MODEL)),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
    ]
