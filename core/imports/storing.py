"""Store an import's changes in short transactions, so that other writers are not blocked."""

import time
from collections.abc import Callable, Sequence

from django.db import IntegrityError, OperationalError
from django.utils import timezone

from core.access.actor import Actor
from core.imports.kinds import Change
from core.imports.models import Import
from core.imports.report import Remark, Report
from core.journal import writing
from core.journal.work import action, is_deadlock
from core.journal.write_lock import yield_to_writers
from core.problems import Problem, Unavailable
from core.wording import listed

BATCH_SECONDS, MAX_BATCH_SIZE = 0.15, 500
PROGRESS_SECONDS = 2


def store(
    actor: Actor,
    run: Import,
    changes: Sequence[Change],
    report: Report,
    on_progress: Callable[[Import], None],
) -> None:
    def record_progress(verb: str, message: str) -> None:
        run.unchanged, run.rejected = report.unchanged, report.rejected
        action(writing.save)(actor, run, verb, f"{run} {message}")
        on_progress(run)

    record_progress("started", f"started from {listed(each['name'] for each in run.files)}")
    done, size, reported_at = 0, 5, time.monotonic()
    while batch := changes[done : done + size]:
        began = time.monotonic()
        stored = _store_batch(batch, report)
        new = sum(each.effect.action == "create" for each in stored)
        run.created, run.updated = run.created + new, run.updated + len(stored) - new
        done, now = done + len(batch), time.monotonic()
        fitting = int(size * BATCH_SECONDS / max(now - began, 0.001))
        size = max(1, min(fitting, 2 * size, MAX_BATCH_SIZE))
        if now > reported_at + PROGRESS_SECONDS and done < len(changes):
            reported_at = now
            record_progress("progressed", f"has stored {run.stored:,} of {run.total:,}")
        yield_to_writers()
    run.finished_at = timezone.now()
    record_progress("finished", f"finished: {run.created:,} created, {run.updated:,} updated")


def _store_batch(batch: Sequence[Change], report: Report) -> Sequence[Change]:
    """Store a batch, and return the changes that succeeded.

    A change can fail here if someone else edited the data after it was validated.
    """
    try:
        _apply(batch)
    except Unavailable:
        raise
    except (Problem, IntegrityError, OperationalError) as error:
        if isinstance(error, OperationalError) and not is_deadlock(error):
            raise
        if len(batch) > 1:
            return [stored for change in batch for stored in _store_batch([change], report)]
        effect, is_problem = batch[0].effect, isinstance(error, Problem)
        cause = (
            str(error) if is_problem else "This row conflicts with another change. Import it again."
        )
        report.reject(Remark(effect.file, effect.row, getattr(error, "field", None), cause))
        report.changes.remove(effect)
        report.count(effect, -1)
        return []
    return batch


@action
def _apply(changes: Sequence[Change]) -> None:
    for change in changes:
        change.apply()
