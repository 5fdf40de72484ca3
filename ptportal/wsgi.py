"""The portal as a WSGI application."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ptportal.settings")
application = get_wsgi_application()

from ptportal.jobs.embedded import start_job_thread  # noqa: E402 (needs the apps to be loaded)

start_job_thread()
