from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.urls import reverse

from ptportal.database import migrate
from ptportal.programmes.queries import set_up_key
from ptportal.server.serving import add_address_arguments, serve


class Command(BaseCommand):
    help = "Migrate the database and serve the portal. With no CELERY_BROKER_URL it runs the jobs itself."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        serve(host, port, migrate, self.announce)

    def announce(self, address: str) -> None:
        if key := set_up_key():
            self.stdout.write(
                f"There is no coordinator yet. Become the first at {address}{reverse('set-up', args=[key])}"
            )
        self.stdout.write(f"ptportal is at {address}/ with its files in {settings.DATA_DIR}. Stop it with Ctrl+C.")
