"""`macs import streets FILE`."""

from pathlib import Path

from agencies.streets.loading.storing import load_streets
from core.access.actor import COMMAND_LINE
from core.imports.loaders import Loaded, Progress, loader
from core.problems import Invalid, Problem


@loader("streets")
def import_streets(path: Path, *, whole: bool, dry_run: bool, on_progress: Progress) -> Loaded:
    try:
        area, is_new = load_streets(
            actor=COMMAND_LINE, path=path, whole=whole, dry_run=dry_run, on_progress=on_progress
        )
    except OSError as error:
        raise Invalid(f"Cannot use {error.filename or path}: {error.strerror}.") from error
    except Problem as problem:
        is_outside = problem.code == "outside_jurisdictions"
        advice = "To load it anyway, add --whole." if is_outside else problem.next_step
        raise Invalid(f"Nothing was imported from {path}. {problem.detail} {advice}") from problem
    outcome = "Not applied" if dry_run else "Loaded"
    summary = f"{outcome}: {area.contents}." if is_new else "Already loaded. Nothing changed."
    return {"file": path.name, "applied": is_new and not dry_run, "summary": summary}
