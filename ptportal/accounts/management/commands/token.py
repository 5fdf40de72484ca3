from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from ptportal.accounts.actions import TOKEN_DAYS, issue_token
from ptportal.accounts.actors import OPERATOR
from ptportal.accounts.models import User
from ptportal.database import require_migrated
from ptportal.refusals import Invalid


class Command(BaseCommand):
    help = "Print a new API token for a user, and nothing else."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--name", default="Command line", help="what will use it")
        parser.add_argument("--days", type=int, default=TOKEN_DAYS, help="until it expires (default: %(default)s)")
        parser.add_argument("--read-only", action="store_true")

    def handle(self, *, email: str, name: str, days: int, read_only: bool, **options: Any) -> None:
        require_migrated()
        user = User.objects.filter(email__iexact=email.strip(), is_active=True).first()
        if user is None:
            raise Invalid(f"There is no user with the address {email}.")
        if not 1 <= days <= 3650:
            raise Invalid("--days must be from 1 to 3650.")
        self.stdout.write(issue_token(user, name=name[:100], days=days, read_only=read_only, actor=OPERATOR))
