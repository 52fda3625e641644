from collections.abc import Callable, Iterable

from core.access.roles import MANAGE, allow
from core.corrections.strike_terms import May
from core.records import Record
from incidents.base import roles
from mac.information.evacuation.models import EvacuationZone
from mac.information.releases.access import SET_ZONE_STATUS

# In an EOC: importing, editing and striking the zones of its area.
KEEP_ZONES = "keep_evacuation_zones"

# An EOC cannot draft other releases. This one too needs command's approval.
allow(SET_ZONE_STATUS, roles.COORDINATOR)

Keepers = Callable[[EvacuationZone], Iterable[Record]]
_keepers: list[Keepers] = []


def zone_keepers(find: Keepers) -> Keepers:
    """Register a function that lists the EOCs over a zone."""
    _keepers.append(find)
    return find


def may_keep(may: May, zone: EvacuationZone) -> bool:
    """Return whether someone is an administrator, or on the staff of an EOC over the zone."""
    centers = (each for find in _keepers for each in find(zone))
    return may(MANAGE, zone) or any(may(KEEP_ZONES, each) for each in centers)
