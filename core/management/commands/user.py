import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from core.access.actor import COMMAND_LINE
from core.accounts import actions, second_factor
from core.management.base import StoreCommand, account_named


class Command(StoreCommand):
    help = "Add an account, set its password, or reset its two-factor authentication."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)
        add = verbs.add_parser("add", help="add an account, with no password yet")
        add.add_argument("username", metavar="NAME")
        add.add_argument("--admin", action="store_true", help="make it a system administrator")
        password = verbs.add_parser("password", help="set a password, typed or piped in")
        password.add_argument("username", metavar="NAME")
        password.add_argument(
            "--revoke-credentials",
            action="store_true",
            help="also revoke its tokens, links and webhooks",
        )
        reset = verbs.add_parser("reset-second-factor", help="turn off two-factor authentication")
        reset.add_argument("username", metavar="NAME")

    def handle(self, *, verb: str, username: str, admin: bool = False, **options: Any) -> None:
        if verb == "add":
            actions.create_account(actor=COMMAND_LINE, username=username, is_admin=admin)
            self.stdout.write(
                f"Added {username}. Next: `macs user password {username}` for the console, "
                f"or `macs token {username}` for the API."
            )
        elif verb == "reset-second-factor":
            second_factor.reset(actor=COMMAND_LINE, account=account_named(username), reason="")
            self.stdout.write(f"Two-factor authentication is now off for {username}.")
        else:
            self._set_password(username, revoke=options.get("revoke_credentials", False))

    def _set_password(self, username: str, *, revoke: bool) -> None:
        account = account_named(username)
        is_reset = account.has_usable_password()
        typed = getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
        actions.set_password(
            actor=COMMAND_LINE, account=account, password=typed, revoke_credentials=revoke
        )
        self.stdout.write(f"Set the password for {account}.")
        if revoke:
            self.stdout.write("Revoked its tokens, links and webhooks.")
        elif is_reset:
            self.stdout.write(
                "Any tokens, webhooks and single sign-on links still work. To revoke them, run "
                "this again with --revoke-credentials."
            )
