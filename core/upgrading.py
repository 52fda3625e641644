"""The steps that follow the migrations of an upgrade. Unlike those, they can use the journal."""

from bisect import insort
from collections.abc import Callable

from core.access.grants import refresh_all_access
from core.ordering import run_order

Step = Callable[[], None]
_steps: list[Step] = []


def after_upgrade(step: Step) -> Step:
    """Register a step. It runs after every upgrade, so repeating it must change nothing."""
    insort(_steps, step, key=run_order)
    return step


def finish_upgrade() -> None:
    refresh_all_access()
    for step in _steps:
        step()
