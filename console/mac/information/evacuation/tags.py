from typing import Any

from django import template

from agencies.jurisdictions.sketch import sketch
from mac.information.evacuation.models import ZoneStatus
from mac.information.evacuation.notices.conflicts import Overlaps
from mac.information.evacuation.queries import notices_in_force
from mac.information.releases.models import UNPUBLISHED, Release

register = template.Library()
register.filter(notices_in_force)


@register.filter
def zone_status_label(status: str) -> str:
    return ZoneStatus(status).label


@register.filter
def zones_set_by(notice: Release) -> dict[str, Any]:
    """Describe a notice's zones, and what publishing it does to the earlier notices."""
    overlaps = Overlaps(notice)
    taken: dict[Release, set[str]] = {}
    for each in overlaps.replaced:
        taken.setdefault(each.notice, set()).add(str(each.id))
    return {
        "is_pending": notice.status in UNPUBLISHED,
        "people": sum(each.population or 0 for each in overlaps.zones),
        "uncounted": sum(each.population is None for each in overlaps.zones),
        "map": sketch([each.geometry for each in overlaps.zones]),
        "earlier": [
            (earlier, [z["name"] for z in earlier.evacuation_terms["zones"] if z["id"] not in ids])
            for earlier, ids in taken.items()
        ],
    }
