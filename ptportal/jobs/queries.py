from ptportal.jobs.models import Job


def newest_job(kind: str, subject: object) -> Job | None:
    return Job.objects.filter(kind=kind, subject=str(subject)).order_by("pk").last()
