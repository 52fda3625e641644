from argparse import ArgumentParser
from functools import cache
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from core.access.actor import COMMAND_LINE
from core.api.encoding import encode
from core.imports.actions import import_files
from core.imports.api import hints_in
from core.imports.kinds import IMPORTERS
from core.imports.loaders import LOADERS, Loader
from core.imports.models import Import
from core.imports.report import Report
from core.management.base import StoreCommand
from core.tables.limits import Limits
from core.tables.numbers import DecimalMark
from core.tables.times import DateOrder

MAX_LINES = 20


class Command(StoreCommand):
    help = "Import records from files. If a file has errors, nothing is changed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        option = parser.add_argument
        option("kind", choices=sorted([*IMPORTERS, *LOADERS]))
        option("files", metavar="FILE", nargs="*", type=Path)
        option("--dry-run", action="store_true", help="show what would change, without saving")
        option("--json", action="store_true", help="print the whole report as JSON")
        option("--skip-errors", action="store_true", help="import the rows that have no errors")
        for name, form, meaning in [
            ("--map", "FIELD=COLUMN", "read a field from this column"),
            ("--set", "FIELD=VALUE", "use this value when a row has none for the field"),
        ]:
            option(name, action="append", default=[], metavar=form, help=meaning)
        option("--date-order", choices=[each.value for each in DateOrder])
        option("--decimal-mark", choices=[each.value for each in DecimalMark])
        option("--whole", action="store_true", help="do not cut streets to the jurisdictions")
        option("--template", action="store_true", help="print the column headings as CSV")

    def handle(self, *, kind: str, files: list[Path], **options: Any) -> None:
        if options["template"]:
            if kind in LOADERS or not IMPORTERS[kind].columns:
                raise CommandError(f"There is no template, since {kind} have no columns.")
            self.stdout.write(",".join(IMPORTERS[kind].template()))
            return
        if not files:
            raise CommandError("Specify at least one FILE.", returncode=2)
        if kind in LOADERS:
            self._load(LOADERS[kind], files, options)
            return
        report = import_files(
            actor=COMMAND_LINE,
            kind=kind,
            files=[(path.name, _read(path)) for path in files],
            hints=hints_in(options),
            dry_run=options["dry_run"],
            skip_errors=options["skip_errors"],
            on_progress=self._show_progress,
        )
        self.stdout.write(encode(report).decode() if options["json"] else _describe(report))
        if report.has_unreadable_file or (report.errors and not options["skip_errors"]):
            outcome = "Not everything was imported." if report.applied else "Nothing was imported."
            raise CommandError(f"{outcome} {report.errors[0]}")

    def _load(self, load: Loader, files: list[Path], options: dict[str, Any]) -> None:
        @cache
        def show(step: str, percent: int) -> None:
            self.stderr.write(f"{step}: {percent}%", style_func=str)

        for path in files:
            loaded = load(
                path,
                whole=options["whole"],
                dry_run=options["dry_run"],
                on_progress=lambda step, percent: show(step, percent // 10 * 10),
            )
            self.stdout.write(encode(loaded).decode() if options["json"] else loaded["summary"])
            show.cache_clear()

    def _show_progress(self, run: Import) -> None:
        if run.stored and not run.finished_at:
            self.stderr.write(f"Stored {run.stored:,} of {run.total:,}", style_func=str)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(Limits().size + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from error


def _describe(report: Report) -> str:
    lines = []
    planned = [] if report.applied else sorted(report.changes, key=lambda e: not e.differences)
    sections: dict[str, list[Any]] = {
        "change": planned,
        "warning": report.warnings,
        "error": report.errors,
    }
    for label, remarks in sections.items():
        lines += [f"{label}: {remark}" for remark in remarks[:MAX_LINES]]
        if len(remarks) > MAX_LINES:
            lines.append(f"{len(remarks) - MAX_LINES:,} more {label}s: --json lists them all.")
    if report.unused_columns:
        lines.append(f"Columns not used: {', '.join(report.unused_columns)}")
    lines.append(
        f"{'' if report.applied else 'Not applied: '}{report.created:,} created, "
        f"{report.updated:,} updated, {report.unchanged:,} unchanged, {report.rejected:,} rejected."
    )
    return "\n".join(lines)
