from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from core.access.actor import Actor
from core.imports.kinds import IMPORTERS, Change
from core.imports.lines import Files
from core.imports.report import Report
from core.journal.work import action
from core.problems import Forbidden

# Records for each transaction: few enough that check-ins get a turn between them.
BATCH_SIZE = 50


def import_files(
    *,
    actor: Actor,
    kind: str,
    files: Files,
    mappings: Iterable[str] = (),
    dry_run: bool = False,
) -> Report:
    """Check every row, then store them. An import that is cut short can be run again."""
    if not actor.is_admin:
        raise Forbidden("Only an administrator of MACS may import.")
    importer, report = IMPORTERS[kind](actor), Report()
    records: dict[str, list[Any]] = defaultdict(list)
    for key, entry in importer.entries(files, mappings, report):
        records[key].append(entry)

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
