import logging
import time
from argparse import SUPPRESS, ArgumentTypeError
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import OperationalError, connection

from core.accounts.models import Account
from core.problems import Problem
from core.store import prepare_store

logger = logging.getLogger(__name__)


class MacsCommand(BaseCommand):
    """A `macs` subcommand. It reports a `Problem` as a one-line error."""

    requires_system_checks: list[str] = []

    def add_base_argument(self, parser: CommandParser, *args: Any, **kwargs: Any) -> None:
        parser.add_argument(*args, **{**kwargs, "help": SUPPRESS})

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            self.prepare()
            return super().execute(*args, **options)
        except Problem as problem:
            field = f"{problem.field}: " if problem.field else ""
            raise CommandError(f"{field}{problem.detail}") from problem

    def prepare(self) -> None:
        pass


class StoreCommand(MacsCommand):
    def prepare(self) -> None:
        prepare_store()


class ClusterCommand(StoreCommand):
    def execute(self, *args: Any, **options: Any) -> Any:
        if not settings.CLUSTER:
            raise CommandError(
                "This command needs DATABASE_URL and REDIS_URL. "
                "Without them, `macs serve` runs the deadlines itself."
            )
        return super().execute(*args, **options)

    def prepare(self) -> None:
        """Wait for the database. These commands start unattended, and deadlines depend on them."""
        while True:
            try:
                return super().prepare()
            except OperationalError as error:
                logger.error("Waiting for the database: %s", error)
                connection.close()
                time.sleep(1)


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError("a port must be a number from 0 to 65535")
    return int(text)


def account_named(username: str) -> Account:
    try:
        return Account.objects.get_by_natural_key(username)
    except Account.DoesNotExist:
        raise CommandError(f"There is no account {username}. See `macs user add`.") from None
