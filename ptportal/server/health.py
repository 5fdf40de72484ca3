"""For a load balancer or a monitor. Neither route needs a sign-in, or says anything of the data."""

import tempfile
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from ptportal.database import is_current
from ptportal.jobs.models import Job

LATE = timedelta(minutes=5)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@login_not_required
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """Late jobs are reported but leave it ready: pages and submissions need neither Redis nor a worker."""
    checks = {"database": "ok", "files": "ok", "jobs": "unknown"}
    try:
        late = Job.objects.filter(
            status=Job.Status.QUEUED, priority__lt=Job.Priority.BULK, due_at__lt=timezone.now() - LATE
        )
        checks |= {"jobs": "late" if late.exists() else "ok"} if is_current() else {"database": "not migrated"}
    except DatabaseError:
        checks["database"] = "unreachable"
    try:
        with tempfile.TemporaryFile(dir=settings.DATA_DIR, buffering=0) as probe:
            for _ in range(2):  # The first write may succeed in part.
                probe.write(bytes(8192))
    except OSError:
        checks["files"] = "not writable"
    is_ready = checks["database"] == checks["files"] == "ok"
    return JsonResponse({"status": "ok" if is_ready else "not ready", **checks}, status=200 if is_ready else 503)
