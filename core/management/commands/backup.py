from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.backup.saving import back_up
from core.management.base import MacsCommand


class Command(MacsCommand):
    help = "Back up all records, attachments and keys to one file. The server can keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        events = back_up(file)["tables"]["core.event"]["rows"]
        self.stdout.write(
            f"Saved {events:,} events to {file}. It contains the secret keys, so keep it safe."
        )
