"""The console's addresses. Each capability registers its own, in its `pages.py`."""

from collections.abc import Callable
from typing import TypeVar

from console.frame.pages import Page

P = TypeVar("P", bound=type[Page])
# The address, the class that draws it, and the name that `{% url %}` takes.
Route = tuple[str, type[Page], str]

PAGES: list[Route] = []


def page_at(address: str, *, name: str) -> Callable[[P], P]:
    """Serve a page, or a dialog's sheet, at an address."""

    def register(page: P) -> P:
        if any(address == taken or name == named for taken, _, named in PAGES):
            raise ValueError(f"The page {name} at /{address} is defined twice.")
        PAGES.append((address, page, name))
        return page

    return register
