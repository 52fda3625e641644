from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from core.access.actor import COMMAND_LINE
from core.accounts.actions import issue_token
from core.management.base import StoreCommand, account_named


class Command(StoreCommand):
    help = "Create an API token for an account, and print only the token."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="NAME")
        parser.add_argument("--read-only", action="store_true", help="make the token read-only")

    def handle(self, *, username: str, read_only: bool, **options: Any) -> None:
        account = account_named(username)
        if not account.is_active:
            raise CommandError(f"The account {account} is inactive, so a token would not work.")
        self.stdout.write(
            issue_token(
                actor=COMMAND_LINE, account=account, name="macs token", is_read_only=read_only
            ).secret
        )
