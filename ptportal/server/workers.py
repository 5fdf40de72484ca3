from django.conf import settings

from ptportal.celery import app
from ptportal.refusals import Invalid


def start_celery(*arguments: str) -> None:
    if not settings.CELERY_BROKER_URL:
        raise Invalid("Set CELERY_BROKER_URL, such as redis://localhost:6379/0. Without it, `serve` runs jobs itself.")
    app.start([*arguments, "--loglevel=INFO"])
