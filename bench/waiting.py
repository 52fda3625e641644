import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
TIMEOUT_SECONDS = 120


def until(check: Callable[[], T | None], what: str, *ignored: type[Exception]) -> T:
    give_up_at = time.monotonic() + TIMEOUT_SECONDS
    while time.monotonic() < give_up_at:
        with suppress(*ignored):
            if result := check():
                return result
        time.sleep(0.05)
    raise TimeoutError(f"Gave up waiting for {what}.")
