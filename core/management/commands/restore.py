from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.backup.incident_numbers import IncidentNumber, next_numbers, parse_number
from core.backup.restoring import restore
from core.management.base import MacsCommand


class Command(MacsCommand):
    help = "Restore a backup into an empty installation, embedded or cluster. Stop MACS first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--last-incident-number",
            dest="last_issued",
            metavar="NUMBER",
            type=parse_number,
            action="append",
            help="the last number issued before the loss, such as 2026-000123; one for each year",
        )

    def handle(
        self, *, file: Path, last_issued: list[IncidentNumber] | None = None, **options: Any
    ) -> None:
        manifest = restore(file, last_issued=last_issued or ())
        events, made_at = manifest["tables"]["core.event"]["rows"], manifest["made_at"]
        self.stdout.write(f"Restored {events:,} events from the backup made at {made_at}.")
        self.stdout.write(
            "Run `macs verify`. Anything retracted or revoked since the backup is in effect again."
        )
        self.stdout.write(
            "Warning: the backup does not know which incident numbers were issued after it. "
            f"Numbering continues at {', '.join(map(str, next_numbers()))}. If a number that high "
            "was already issued, it will be issued twice. In that case, or to skip no numbers, "
            "restore into an empty installation again with --last-incident-number."
        )
