from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.backup.restoring import restore
from core.management.base import MacsCommand


class Command(MacsCommand):
    help = "Load a backup into an empty installation, of either kind, with no server running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = restore(file)
        events, made_at = manifest["tables"]["core.event"]["rows"], manifest["made_at"]
        self.stdout.write(f"Restored {events:,} events, as they stood at {made_at}.")
        self.stdout.write("Run `macs verify`. Anything retracted or revoked since then is back.")
