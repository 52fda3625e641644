from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from core.access.actor import Actor
from core.imports.kinds import IMPORTERS, Change
from core.imports.lines import Line, Source
from core.imports.report import Remark, Report
from core.journal.work import action
from core.problems import Forbidden, Invalid
from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.limits import Limits
from core.tables.reading import read_table

# Records for each transaction: few enough that check-ins get a turn between them.
BATCH_SIZE = 50


def import_files(
    *,
    actor: Actor,
    kind: str,
    files: Iterable[tuple[str, bytes]],
    mappings: Iterable[str] = (),
    dry_run: bool = False,
) -> Report:
    """Check every row, then store them. An import that is cut short can be run again."""
    if not actor.is_admin:
        raise Forbidden("Only an administrator of MACS may import.")
    importer, report = IMPORTERS[kind](actor), Report()
    records: dict[str, list[Any]] = defaultdict(list)
    for line in _lines(files, _headings(importer.aliases, mappings), report):
        try:
            if line.row.defect:
                raise Invalid(line.row.defect)
            key, entry = importer.read(line)
            records[key].append(entry)
        except Invalid as problem:
            report.rejected += 1
            report.errors.append(line.remark(problem.field, problem.detail))

    changes = [change for key, rows in records.items() if (change := importer.plan(key, rows))]
    report.created = sum(change.is_new for change in changes)
    report.updated = len(changes) - report.created
    report.unchanged = len(records) - len(changes)
    if not dry_run and not report.errors:
        for start in range(0, len(changes), BATCH_SIZE):
            _apply(changes[start : start + BATCH_SIZE])
        report.applied = True
    return report


@action
def _apply(changes: list[Change]) -> None:
    for change in changes:
        change.apply()


def _headings(aliases: Mapping[str, Any], mappings: Iterable[str]) -> Headings:
    pairs = [mapping.partition("=") for mapping in mappings]
    if not all(equals for _, equals, _ in pairs):
        raise Invalid("Write each mapping as FIELD=COLUMN.", field="map")
    try:
        return Headings(aliases, {name.strip(): column for name, _, column in pairs})
    except TableError as error:
        raise Invalid(str(error), field="map") from error


def _lines(
    files: Iterable[tuple[str, bytes]], headings: Headings, report: Report
) -> Iterator[Line]:
    for name, content in files:
        try:
            table = read_table(content, headings, Limits())
            match = headings.match(table.columns)
            if not table.rows:
                raise TableError("The file has no rows.")
        except TableError as error:
            report.errors.append(Remark(name, None, None, str(error)))
            continue
        report.warnings += [Remark(name, None, None, note) for note in table.notes]
        report.unused_columns += [
            each for each in match.unused if each not in report.unused_columns
        ]
        source = Source(name, table, match.columns, report)
        yield from (Line(source, row) for row in table.rows)
