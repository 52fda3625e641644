"""The template tags and filters shared by every page."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django import template
from django.template import Context
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from console.frame.advisories import grouped_warnings, life_safety_first
from console.frame.icons import icon
from console.frame.pages import Page
from console.frame.qr import is_local_only, qr_code
from core.api.encoding import encode
from core.records import Record
from core.times import local_text
from core.wording import listed
from incidents.base.incident.models import Incident

register = template.Library()

register.simple_tag(icon)
register.filter(grouped_warnings)
register.filter(life_safety_first)
register.filter(qr_code)
register.filter(is_local_only)

# Each tone has its own symbol as well as its own color.
TONES = {
    "good": {"present", "available", "in_effect", "current", "approved", "published", "open"}
    | {"coming", "announced", "transported", "read_back", "issued"}
    | {"filled", "committed", "arrived", "on_duty", "in_force", "settled", "agrees", "answered"},
    "waiting": {"expected", "proposed", "submitted", "scheduled", "waiting"}
    | {"ordered", "en_route", "in_transition", "offered", "briefed", "sent", "triaged"}
    | {"asked", "partly_filled"},
    "bad": {
        "retracted",
        "out_of_service",
        "unavailable",
        "unable",
        "declined",
        "denied",
        "objects",
    },
}


@register.simple_tag(takes_context=True)
def part(context: Context, name: str, filtered: bool = False, **also: object) -> SafeString:
    """Render one of the page's parts. A `filtered` part follows the page's search box.

    Other arguments are added to the query string when the part is fetched again.
    """
    page: Page = context["page"]
    drawn = page.draw(name)
    query = page.request.GET.copy()
    for from_search_box in ("q", "start", "only", "at"):
        query.pop(from_search_box, None)
    for key, value in {**also, "part": name}.items():
        query[key] = str(value)
    return format_html(
        '<div class="part" id="part-{}" data-filled-by="{}" data-follows="{}" data-digest="{}" '
        'hx-get="{}?{}" hx-trigger="refresh consume" hx-sync="this:queue last"{}>{}</div>',
        name.replace("/_", "-"),
        " ".join(each.subject_kind for each in page.filled_by.get(name, ())),
        " ".join(page.kinds_followed_by(name)),
        drawn.digest,
        page.request.path,
        query.urlencode(),
        mark_safe(' hx-include="#filter"') if filtered else "",
        mark_safe(drawn.html),
    )


@register.simple_tag(takes_context=True)
def link_to(context: Context, url_name: str, label: str, *arguments: Any) -> SafeString:
    """A tab link, marked when it points to the current page."""
    address = reverse(url_name, args=arguments)
    here = mark_safe(' aria-current="page"') if address == context["request"].path else ""
    return format_html('<a href="{}"{}>{}</a>', address, here, label)


@register.simple_tag(takes_context=True)
def may(context: Context, right: str, record: Record) -> bool:
    page: Page = context["page"]
    return page.rights.may(right, record)


@register.filter
def link(record: Record, url_name: str = "") -> SafeString:
    """A record's name, linked to one of its pages. An exercise always shows its badge."""
    is_exercise = isinstance(record, Incident) and record.is_exercise
    mark = mark_safe(' <span class="badge drill">EXERCISE</span>') if is_exercise else ""
    address = reverse(url_name or record.subject_kind, args=[record.id])
    return format_html('<a class="name" href="{}">{}</a>{}', address, record, mark)


@register.filter
def at(moment: datetime, zone: str) -> SafeString:
    """Format a time as `Dec 19, 14:05 PST`. The year is shown if it is not the current year."""
    local = moment.astimezone(ZoneInfo(zone))
    is_this_year = local.year == timezone.now().astimezone(local.tzinfo).year
    text = local_text(moment, zone, year=not is_this_year)
    return format_html('<time datetime="{}">{}</time>', local.isoformat("T", "seconds"), text)


@register.filter
def from_now(moment: datetime) -> SafeString:
    """`in 3 h 05 min` or `4 min ago`, which the browser fills in and keeps current."""
    return format_html('<time data-from-now datetime="{}"></time>', moment.isoformat())


@register.filter
def so_far(moment: datetime) -> SafeString:
    """How long it has been, such as `4 min`, which the browser also keeps current."""
    return format_html('<time data-from-now="length" datetime="{}"></time>', moment.isoformat())


@register.filter
def status(record: Any) -> SafeString:
    tone = next((tone for tone, statuses in TONES.items() if record.status in statuses), "quiet")
    return format_html('<span class="badge {}">{}</span>', tone, record.get_status_display())


@register.filter
def brief_list(things: Iterable[object]) -> str:
    return listed(things, 6)


@register.filter
def dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


@register.filter
def words(code: str) -> str:
    return code.replace("_", " ").capitalize()


@register.filter
def json(value: Any) -> str:
    """Encode JSON for a data attribute, where the template's escaping makes it safe."""
    return encode(value).decode()
