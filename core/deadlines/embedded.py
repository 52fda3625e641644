"""Run Celery's schedule without a broker, for the embedded server."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery import Celery
from django.db import close_old_connections


@contextmanager
def run_schedule_in_threads(app: Celery) -> Iterator[None]:
    """Run each scheduled task in its own thread, so that a slow task does not delay the others."""
    app.loader.import_default_modules()
    stopping = threading.Event()

    def repeat(task: Any, seconds: float) -> None:
        while not stopping.is_set():
            # Celery logs a failure and returns; the next run tries again.
            task.apply()
            close_old_connections()
            stopping.wait(seconds)

    threads = [
        threading.Thread(
            target=repeat,
            args=[app.tasks[entry["task"]], entry["schedule"]],
            name=name,
            daemon=True,
        )
        for name, entry in app.conf.beat_schedule.items()
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        for thread in threads:
            thread.join(timeout=5)
