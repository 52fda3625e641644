from typing import Any

from django import template

from agencies.streets.maps import Overlay
from console.mac.information.public.situation.current import COLORS
from console.mac.information.releases.tags import street_map
from mac.information.evacuation.models import LEAVING, ZoneStatus
from mac.information.evacuation.notices.conflicts import Overlaps
from mac.information.evacuation.queries import notices_in_force
from mac.information.releases.models import UNPUBLISHED, Release

GRAY = "#5b6472"

register = template.Library()
register.filter(notices_in_force)


@register.filter
def zone_status_label(status: str) -> str:
    return ZoneStatus(status).label


@register.filter
def zones_set_by(notice: Release) -> dict[str, Any]:
    """Describe a notice's zones, and what publishing it does to the earlier notices."""
    overlaps, terms = Overlaps(notice), notice.evacuation_terms
    taken: dict[Release, set[str]] = {}
    for each in overlaps.replaced:
        taken.setdefault(each.notice, set()).add(str(each.id))
    return {
        "is_pending": notice.status in UNPUBLISHED,
        "people": sum(each.population or 0 for each in overlaps.zones),
        "uncounted": sum(each.population is None for each in overlaps.zones),
        "map": street_map(
            [Overlay(z.geometry, z.name, COLORS.get(z.status, GRAY)) for z in overlaps.zones]
        ),
        "lacks_shelter": terms["status"] in LEAVING and not terms["shelters"],
        "earlier": [
            (earlier, [z["name"] for z in earlier.evacuation_terms["zones"] if z["id"] not in ids])
            for earlier, ids in taken.items()
        ],
    }
