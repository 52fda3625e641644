from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from core.access.actor import COMMAND_LINE
from core.api.encoding import encode
from core.imports.actions import import_files
from core.imports.kinds import IMPORTERS
from core.imports.report import Report
from core.management.base import StoreCommand
from core.tables.limits import Limits

MOST_REMARKS = 20


class Command(StoreCommand):
    help = "Load records from files. Files with errors change nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=sorted(IMPORTERS))
        parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="only say what would change")
        parser.add_argument("--json", action="store_true", help="print the whole report as JSON")
        parser.add_argument("--map", action="append", default=[], metavar="FIELD=COLUMN")

    def handle(self, **options: Any) -> None:
        report = import_files(
            actor=COMMAND_LINE,
            kind=options["kind"],
            files=[(path.name, _read(path)) for path in options["files"]],
            mappings=options["map"],
            dry_run=options["dry_run"],
        )
        self.stdout.write(encode(report).decode() if options["json"] else _describe(report))
        if report.errors:
            raise CommandError(f"Nothing was imported. {report.errors[0]}")


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(Limits().size + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from error


def _describe(report: Report) -> str:
    lines = []
    for label, remarks in [("warning", report.warnings), ("error", report.errors)]:
        lines += [f"{label}: {remark}" for remark in remarks[:MOST_REMARKS]]
        if len(remarks) > MOST_REMARKS:
            lines.append(f"{len(remarks) - MOST_REMARKS:,} more {label}s: --json lists them all.")
    if report.unused_columns:
        lines.append(f"Columns not used: {', '.join(report.unused_columns)}")
    lines.append(
        f"{'' if report.applied else 'Not applied: '}{report.created:,} created, "
        f"{report.updated:,} updated, {report.unchanged:,} unchanged, {report.rejected:,} rejected."
    )
    return "\n".join(lines)
