"""A page's tabs: a few in view and the rest under More. On a phone they are the bottom bar."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import template
from django.template import Context
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlencode

register = template.Library()

# This many fit across a phone, beside More.
MAX_IN_VIEW = 5


@dataclass(frozen=True)
class Tab:
    url_name: str
    label: str
    icon: str
    address: str
    is_current: bool


@register.simple_tag(takes_context=True)
def tab(
    context: Context,
    url_name: str,
    label: str,
    icon: str,
    *arguments: Any,
    current: bool = False,
    **query: Any,
) -> str:
    """Add a tab to the `{% tabs %}` around it. `current` marks it on the pages under it too."""
    path = reverse(url_name, args=arguments)
    address = f"{path}?{urlencode(query)}" if query else path
    is_current = bool(current) or path == context["request"].path
    added: Any = context.render_context.setdefault("tabs", [])
    added.append(Tab(url_name, label, icon, address, is_current))
    return ""


@register.simple_block_tag(takes_context=True)
def tabs(context: Context, content: str, label: str, wanted: Sequence[str] = ()) -> str:
    """Draw the tabs. `wanted` names those to keep in view, and the default is the first few."""
    offered: dict[str, Tab] = {each.url_name: each for each in context.render_context["tabs"]}
    del context.render_context["tabs"]
    names = [name for name in wanted or offered if name in offered]
    in_view = [offered.pop(name) for name in names[:MAX_IN_VIEW]]
    rest = list(offered.values())
    if len(rest) == 1:
        in_view.append(rest.pop())
    current = next((each for each in rest if each.is_current), None)
    return render_to_string(
        "frame/tabs.html", {"label": label, "in_view": in_view, "rest": rest, "current": current}
    )
