"""The `macs` command: a short list of management commands, run on a migrated database."""

import gc
import os
import sys
from importlib.metadata import version
from typing import NoReturn

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import get_commands, load_command_class
from django.db import OperationalError

from config import environment

COMMANDS = {
    "serve": "run the server",
    "demo": "run the server with a fictional exercise in progress",
    "user": "add an account, or set its password",
    "token": "print a new API token for an account",
    "import": "import records from files",
    "export": "write a list, an after-action report or an archive to a file",
    "verify": "check that the journal, or an archive, is complete and unaltered",
    "backup": "back up everything to one file, even while the server is running",
    "restore": "restore a backup into an empty installation",
    "worker": "run deadlines (cluster only)",
    "beat": "tell the workers when to run (cluster only)",
}


def usage() -> str:
    rows = "\n".join(f"  {name:8}{summary}" for name, summary in COMMANDS.items())
    synopsis = "usage: macs COMMAND [--help]\n       macs --version"
    return f"{synopsis}\n\n{rows}\n\nMACS_DATA sets the data folder."


def exit_with(message: str, status: int) -> NoReturn:
    print(message, file=sys.stderr if status else sys.stdout)
    sys.exit(status)


def _set_up_django() -> None:
    """Imported modules live until exit, so searching them for garbage only slows the start."""
    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()


def main() -> None:
    name = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if name in {"-h", "--help", "help"}:
        exit_with(usage(), 0)
    if name == "--version":
        exit_with(version("macs"), 0)
    if name not in COMMANDS:
        exit_with(f"macs: there is no command {name!r}.\n\n{usage()}", 2)

    os.umask(0o077)
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    if name == "demo" and not os.environ.get("MACS_DATA"):
        os.environ["MACS_DATA"] = str(environment.default_data_folder("macs-demo"))
    try:
        _set_up_django()
        load_command_class(get_commands()[name], name).run_from_argv(["macs", *sys.argv[1:]])
    except (ImproperlyConfigured, PermissionError) as error:
        exit_with(f"macs: {error}", 1)
    except OperationalError as error:
        exit_with(f"macs: the database is not available: {error}", 1)
