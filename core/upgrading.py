"""The steps that follow the migrations of an upgrade. Unlike those, they can use the journal."""

from bisect import insort
from collections.abc import Callable

from core.access.grants import refresh_all_access
from core.ordering import run_order

Step = Callable[[], None]
_steps: list[Step] = []
_steps_before_serving: list[Step] = []


def after_upgrade(step: Step) -> Step:
    """Register a step. It runs after every upgrade, so repeating it must change nothing."""
    insort(_steps, step, key=run_order)
    return step


def finish_upgrade() -> None:
    refresh_all_access()
    for step in _steps:
        step()


def before_serving(step: Step) -> Step:
    """Register a step that adds what a new installation would have had from the start.

    It waits for a server, so that restoring and verifying old data adds nothing to its journal.
    """
    insort(_steps_before_serving, step, key=run_order)
    return step


def prepare_to_serve() -> None:
    for step in _steps_before_serving:
        step()
