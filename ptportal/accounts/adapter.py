from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest

from ptportal.accounts.models import User
from ptportal.audit.actions import record
from ptportal.jobs.mail import send_later
from ptportal.jobs.models import Job


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return bool(settings.SIGN_UP_IS_OPEN)

    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        super().save_user(request, user, form, commit)
        record(user, "account.sign_up", user)
        return user

    def set_password(self, user: User, password: str) -> None:
        super().set_password(user, password)
        record(user, "account.set_password", user)

    def confirm_email(self, request: HttpRequest, email_address: Any) -> bool:
        before = {"email": email_address.user.email}
        if confirmed := bool(super().confirm_email(request, email_address)):
            user = email_address.user
            record(user, "account.verify", user, before=before, after={"email": email_address.email})
        return confirmed

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = {"name": settings.PORTAL_NAME, "domain": settings.PORTAL_URL}
        about = {"request": self.request, "email": email, **context, "current_site": site}
        message = self.render_mail(template_prefix, email, about)
        send_later([email], message.subject, message.body, priority=Job.Priority.AWAITED)
