from collections.abc import Callable
from hashlib import sha256

from core.access.actor import Actor
from core.access.policy import Viewer
from core.imports.kinds import IMPORTERS, Files
from core.imports.lines import Hints
from core.imports.models import Import
from core.imports.report import Report
from core.imports.storing import store
from core.problems import Forbidden
from core.records import SYSTEM


def import_files(
    *,
    actor: Actor,
    kind: str,
    files: Files,
    hints: Hints | None = None,
    dry_run: bool = False,
    skip_errors: bool = False,
    on_progress: Callable[[Import], None] = lambda progress: None,
) -> Report:
    """Validate every row, then store the rows. An interrupted import can safely be run again."""
    if actor.account and not IMPORTERS[kind].is_open_to(Viewer.of(actor.account)):
        raise Forbidden(f"You do not have permission to import {kind}.")
    files, report, changes = list(files), Report(), []
    for change in IMPORTERS[kind](actor, hints or Hints(), report).changes(files):
        if change is None:
            report.unchanged += 1
        else:
            changes.append(change)
            report.changes.append(change.effect)
            report.count(change.effect)
    for remarks in (report.errors, report.warnings):
        remarks.sort(key=lambda each: (each.file, each.row or 0))

    is_stopped = report.has_unreadable_file or (report.errors and not skip_errors)
    report.applied = not (dry_run or is_stopped)
    if report.applied and changes:
        scope = actor.account.ref if actor.account else SYSTEM
        run = Import(scope_kind=scope.kind, scope_id=scope.id, kind=kind, total=len(changes))
        run.files = [{"name": name, "sha256": sha256(data).hexdigest()} for name, data in files]
        report.id = run.id
        store(actor, run, changes, report, on_progress)
    return report
