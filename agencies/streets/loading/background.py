"""Loading the uploaded extracts, one at a time. If a worker dies, another starts the load again."""

import logging
import shutil
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from agencies.streets.loading.models import StreetLoad, StreetLoadPart
from agencies.streets.loading.storing import load_streets
from core.access.actor import Actor
from core.journal.locks import lock_name
from core.journal.work import unit_of_work
from core.journal.write_lock import yield_to_writers
from core.problems import Problem, Unavailable

Status = StreetLoad.Status

logger = logging.getLogger(__name__)

# A running load saves its progress this often. One that is silent for far longer has died.
REPORT_SECONDS, STALLED_AFTER = 1, timedelta(minutes=2)
MAX_ATTEMPTS = 3
# How long a load is listed, and its file is kept, after the last thing happened to it.
KEPT_FOR = timedelta(days=2)
FOLDER_PREFIX = "loading-streets-"


class Canceled(Exception):
    pass


def run_next_load() -> None:
    if not (load := _claim()):
        return
    try:
        outcome = _run(load)
    except Canceled:
        return
    except Problem as problem:
        outcome = _failure(problem)
    except OSError as error:
        outcome = _failure(Unavailable(f"The server could not write a file: {error.strerror}."))
    except Exception:
        logger.exception("Loading streets failed")
        outcome = _failure(Unavailable("Something went wrong on the server. Its log says what."))
    # Streets that went into use are reported, even if the load was canceled at the last moment.
    rows = StreetLoad.objects.filter(id=load.id) if "street_area" in outcome else _still_mine(load)
    with unit_of_work():
        rows.update(**outcome, updated_at=timezone.now())


def _claim() -> StreetLoad | None:
    ready = StreetLoad.objects.filter(status__in=[Status.WAITING, Status.LOADING])
    running = ready.filter(status=Status.LOADING, updated_at__gt=timezone.now() - STALLED_AFTER)
    if not ready.exists() or running.exists():
        return None
    with unit_of_work():
        lock_name("street loads")
        load = ready.select_for_update().order_by("created_at").first()
        if load is None or running.exists():
            return None
        load.status, load.updated_at = Status.LOADING, timezone.now()
        load.attempts += 1
        load.save()
    return load


def _still_mine(load: StreetLoad) -> QuerySet[StreetLoad]:
    return StreetLoad.objects.filter(id=load.id, status=Status.LOADING, attempts=load.attempts)


def _run(load: StreetLoad) -> dict[str, Any]:
    if load.attempts > MAX_ATTEMPTS:
        raise Unavailable(f"The server stopped {MAX_ATTEMPTS} times while it loaded this file.")
    reported_at = -float("inf")

    def report(step: str, percent: int) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= REPORT_SECONDS:
            reported_at = time.monotonic()
            with unit_of_work():
                if not _still_mine(load).update(percent=percent, updated_at=timezone.now()):
                    raise Canceled

    with TemporaryDirectory(prefix=FOLDER_PREFIX, dir=settings.DATA_FOLDER) as folder:
        path = Path(folder, "extract")
        with path.open("wb") as file:
            for part_id in list(load.parts.order_by("offset").values_list("id", flat=True)):
                report("Copying", 0)
                file.writelines(load.parts.filter(id=part_id).values_list("data", flat=True))
        area, is_new = load_streets(
            actor=Actor(load.account),
            path=path,
            name=load.name,
            whole=load.whole,
            subprocess_folder=Path(folder),
            on_progress=report,
        )
    status = Status.LOADED if is_new else Status.UNCHANGED
    return {"status": status, "street_area": area, "percent": 100}


def _failure(problem: Problem) -> dict[str, Any]:
    if isinstance(problem, Unavailable):
        problem.next_step = "Try again."
    failure = {"status": Status.FAILED, "problem": problem.as_json()}
    return failure | {"received": 0} if problem.code == "unreadable_extract" else failure


def delete_unused_uploads() -> None:
    """Free the space of files that were loaded, canceled, unreadable or abandoned."""
    cutoff = timezone.now() - KEPT_FOR
    old = StreetLoad.objects.filter(updated_at__lt=cutoff)
    if (abandoned := old.filter(status__in=[Status.UPLOADING, Status.FAILED])).exists():
        with unit_of_work():
            abandoned.update(status=Status.CANCELED)
    done = StreetLoad.objects.filter(status__in=[Status.LOADED, Status.UNCHANGED, Status.CANCELED])
    unreadable = StreetLoad.objects.filter(status=Status.FAILED, received=0)
    parts = StreetLoadPart.objects.filter(load__in=done | unreadable)
    while ids := list(parts.values_list("id", flat=True)[:4]):
        with unit_of_work():
            parts.filter(id__in=ids).delete()
        yield_to_writers()
    if (done & old).exists():
        with unit_of_work():
            (done & old).delete()
    for folder in settings.DATA_FOLDER.glob(f"{FOLDER_PREFIX}*"):
        with suppress(OSError):
            if folder.stat().st_mtime < cutoff.timestamp():
                shutil.rmtree(folder)
