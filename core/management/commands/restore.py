from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.backup.restoring import restore
from core.management.base import MacsCommand


class Command(MacsCommand):
    help = "Restore a backup into an empty installation, embedded or cluster. Stop MACS first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = restore(file)
        events, made_at = manifest["tables"]["core.event"]["rows"], manifest["made_at"]
        self.stdout.write(f"Restored {events:,} events from the backup made at {made_at}.")
        self.stdout.write(
            "Run `macs verify`. Anything retracted or revoked since the backup is in effect again."
        )
