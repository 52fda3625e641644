"""The order in which registered functions run. It never depends on the order of imports."""

from collections.abc import Callable
from functools import cache
from inspect import unwrap
from typing import Any

from django.apps import apps


@cache
def ordered_capabilities() -> list[str]:
    """Each app's `follower_order` in turn, from the highest package down."""
    return [
        f"{app.name}.{capability}"
        for app in apps.get_app_configs()
        for capability in getattr(app, "follower_order", ())
    ]


def run_order(function: Callable[..., Any]) -> tuple[int, str, int]:
    """A sort key: by capability, then by module and line. Unlisted capabilities come last."""
    function = unwrap(function)
    module, listed = getattr(function, "__module__", ""), ordered_capabilities()
    ranks = (rank for rank, each in enumerate(listed) if f"{module}.".startswith(f"{each}."))
    code = getattr(function, "__code__", None)
    return next(ranks, len(listed)), module, code.co_firstlineno if code else 0
