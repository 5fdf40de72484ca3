"""The Celery application. Its two tasks only point at Job rows."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ptportal.settings")

app = Celery("ptportal", include=["ptportal.jobs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
