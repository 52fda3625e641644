from argparse import ArgumentParser
from secrets import token_hex
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.management import CommandError, call_command

from console.demo import cast, exercise
from console.frame import demo_marker
from core.access.actor import COMMAND_LINE
from core.accounts.actions import issue_token, set_password
from core.accounts.models import Account
from core.management.base import StoreCommand, port_number
from core.store import has_events


class Command(StoreCommand):
    help = "Run the server with a fictional exercise in progress."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", default=8000, type=port_number, help="default: 8000")

    def execute(self, *args: Any, **options: Any) -> Any:
        # Check before the database is migrated, so that a real database is left untouched.
        if settings.CLUSTER:
            raise CommandError(
                "The demo runs only in embedded mode. Unset DATABASE_URL and REDIS_URL."
            )
        if has_events() and not demo_marker.is_demo_database():
            raise CommandError(
                f"{settings.DATA_FOLDER} contains data that is not from the demo. "
                "Set MACS_DATA to an empty folder."
            )
        return super().execute(*args, **options)

    def handle(self, *, port: int, **options: Any) -> None:
        if not has_events():
            administrator_id = uuid4()
            demo_marker.write(administrator_id)
            exercise.build(administrator_id)
        self.stdout.write("This is an exercise: every place, agency and person is fictional.")
        self.stdout.write("Sign in as eoc, chief, liaison or pio to see what each of them sees.")
        self.stdout.write("Its releases are at /public/exercise/, and the API is at /api/v1/docs/.")
        self.stdout.write("New passwords are set each time the demo starts.\n\n")
        self.stdout.write(f"{'Username':12}{'Password':18}Token and role")
        parts = {username: player.part for username, player in cast.CAST.items()}
        for username, part in {cast.ADMINISTRATOR: "Administrator", **parts}.items():
            if account := Account.objects.filter(username=username, is_active=True).first():
                password = token_hex(8)
                set_password(actor=COMMAND_LINE, account=account, password=password)
                token = issue_token(actor=COMMAND_LINE, account=account, name="macs demo")
                self.stdout.write(f"{username:12}{password:18}{token.secret}  {part}")
        self.stdout.write()
        call_command("serve", port=port)
