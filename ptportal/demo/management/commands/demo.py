from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser

from ptportal.database import migrate
from ptportal.demo.loading import COORDINATOR, NEWCOMER, PRACTICE, laboratory_email, load_demo
from ptportal.examples import PRACTICE_RESULTS
from ptportal.server.serving import add_address_arguments, serve


class Command(BaseCommand):
    help = "Serve the portal with the example rounds loaded, and print its address and sign-ins."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        serve(host, port, self.prepare, self.announce)

    def prepare(self) -> None:
        migrate()
        self.passwords = load_demo()

    def announce(self, address: str) -> None:
        self.stdout.write(
            f"The ptportal demo is at {address}/\n\n"
            f"  {COORDINATOR:<25} password {self.passwords.coordinator}\n"
            f"  {laboratory_email(NEWCOMER):<25} password {self.passwords.laboratories}\n\n"
            "Every participant signs in as lab-CODE@example.org, with that second password.\n"
            f"To try a whole round, upload this file to {PRACTICE} as participant {NEWCOMER}, "
            "then close and publish as the coordinator:\n"
            f"  {PRACTICE_RESULTS}\n\n"
            f"The data are in {settings.DATA_DIR}. Stop the demo with Ctrl+C."
        )
