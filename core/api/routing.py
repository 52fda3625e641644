"""The API's routes. Each capability registers its own, in its `api.py`."""

from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

if TYPE_CHECKING:
    from core.api.views import BaseViewSet

V = TypeVar("V", bound="type[BaseViewSet]")


class NestedRoute(NamedTuple):
    path: str
    view_set: "type[BaseViewSet]"
    method: str
    name: str


VIEW_SETS: dict[str, Any] = {}
# By the prefix of the record that they are under.
NESTED_ROUTES: dict[str, list[NestedRoute]] = defaultdict(list)


def route(prefix: str) -> Callable[[V], V]:
    """Serve a view set at `/api/v1/PREFIX/`."""

    def register(view_set: V) -> V:
        if VIEW_SETS.setdefault(prefix, view_set) is not view_set:
            raise ValueError(f"The route {prefix} is defined twice.")
        return view_set

    return register


def nested_route(prefix: str, path: str, method: str, *, name: str) -> Callable[[V], V]:
    """Answer `GET /api/v1/PREFIX/ID/PATH` with one method of a view set."""

    def register(view_set: V) -> V:
        NESTED_ROUTES[prefix].append(NestedRoute(path, view_set, method, name))
        return view_set

    return register
