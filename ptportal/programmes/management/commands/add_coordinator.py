from typing import Any

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.db import transaction
from django.urls import reverse

from ptportal.accounts.actors import OPERATOR
from ptportal.database import require_migrated
from ptportal.programmes.actions import add_coordinator, programme_named


class Command(BaseCommand):
    help = "Make someone the coordinator of a programme. The account and the programme are created if need be."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--programme", metavar="NAME", help="default: the only programme")

    def handle(self, *, email: str, programme: str | None, **options: Any) -> None:
        require_migrated()
        with transaction.atomic():
            found = programme_named(programme, actor=OPERATOR)
            user = add_coordinator(found, email, announce=False, actor=OPERATOR)
        self.stdout.write(f"{user.email} coordinates {found}.")
        if not user.has_usable_password():
            key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
            address = settings.PORTAL_URL + reverse("account_reset_password_from_key", kwargs=key)
            self.stdout.write(f"They can choose a password at {address}")
