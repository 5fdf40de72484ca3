import django_countries.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("programmes", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("institution", models.CharField(blank=True, max_length=200, verbose_name="Institution")),
                ("country", django_countries.fields.CountryField(blank=True, max_length=2, verbose_name="Country")),
                ("address", models.TextField(blank=True, max_length=1000, verbose_name="Address for samples")),
                ("time_zone", models.CharField(default="UTC", max_length=60, verbose_name="Time zone")),
                ("members", models.ManyToManyField(related_name="laboratories", to=settings.AUTH_USER_MODEL)),
                ("programmes", models.ManyToManyField(related_name="laboratories", to="programmes.programme")),
            ],
            options={
                "verbose_name_plural": "laboratories",
                "ordering": ["name", "pk"],
            },
        ),
    ]
