"""What differs between kinds of incident. Code asks this table, and never names a kind.

The table decides what is offered and assumed. It refuses nothing: any figure can be reported for
any incident, and whatever was reported is shown.
"""

from dataclasses import dataclass
from enum import StrEnum


class Feature(StrEnum):
    # Units work at a scene, so command needs the tactical board and a hazard zone.
    TACTICS = "tactics"
    # Patients are triaged and transported.
    CASUALTIES = "casualties"
    # Patients are the main work, so they are tracked offline too.
    MANY_CASUALTIES = "many_casualties"
    # Crews breathe from cylinders, and a rapid intervention team stands by.
    BREATHING_AIR = "breathing_air"
    # The fireground's size-up, offensive or defensive strategy, and benchmarks.
    FIREGROUND = "fireground"
    # A building has lettered sides, and must be searched.
    BUILDING = "building"
    # A few companies handle it with no organization.
    ROUTINE = "routine"
    # It is known in advance, so its start may be in the future.
    SCHEDULED = "scheduled"


@dataclass(frozen=True)
class Traits:
    # A name from the Lucide set.
    icon: str
    # The situation report's fields that measure it, besides the counts of people that all share.
    figures: tuple[str, ...]
    features: frozenset[Feature]
    # The discipline that usually has jurisdiction. Where no agency holds it, fire does.
    discipline: str

    def has(self, name: str) -> bool:
        """Whether the kind has a feature or a figure."""
        return name in self.features or name in self.figures


def _kind(icon: str, figures: str, features: str = "", led_by: str = "fire") -> Traits:
    return Traits(icon, tuple(figures.split()), frozenset(map(Feature, features.split())), led_by)


_FIRE = "acres percent_contained"
_THREATS = "structures_threatened infrastructure_threatened"
_LOSSES = "structures_damaged structures_destroyed"
_SERVICES = "customers_without_service roads_closed"
_DISASTER = f"{_THREATS} {_LOSSES} {_SERVICES}"
_EMERGENCY_MANAGEMENT = "emergency_management"
_SCENE = "tactics casualties"
_ON_AIR = f"{_SCENE} breathing_air"

TRAITS = {
    "wildland_fire": _kind("flame", f"{_FIRE} {_THREATS} {_LOSSES}", f"{_SCENE} fireground"),
    "structure_fire": _kind("house", f"{_THREATS} {_LOSSES}", f"{_ON_AIR} fireground building"),
    "vehicle_fire": _kind("car", "roads_closed", f"{_ON_AIR} fireground routine"),
    "prescribed_fire": _kind("flame-kindling", f"{_FIRE} {_THREATS}", "tactics fireground"),
    "hazmat": _kind("biohazard", f"{_THREATS} roads_closed", f"{_ON_AIR} fireground"),
    "mass_casualty": _kind("ambulance", "roads_closed", f"{_SCENE} many_casualties"),
    "technical_rescue": _kind("life-buoy", "", _ON_AIR),
    "search": _kind("binoculars", "", _SCENE),
    "marine": _kind("ship", "infrastructure_threatened", f"{_ON_AIR} fireground"),
    "aircraft": _kind("plane", f"{_THREATS} {_LOSSES}", f"{_ON_AIR} fireground"),
    "flood": _kind("waves-horizontal", _DISASTER, _SCENE),
    "storm": _kind("cloud-lightning", _DISASTER, _SCENE),
    "tornado": _kind("tornado", _DISASTER, _SCENE, _EMERGENCY_MANAGEMENT),
    "winter_storm": _kind(
        "snowflake", f"{_SERVICES} infrastructure_threatened", "tactics", _EMERGENCY_MANAGEMENT
    ),
    "hurricane": _kind("wind", _DISASTER, _SCENE, _EMERGENCY_MANAGEMENT),
    "earthquake": _kind("activity", _DISASTER, _ON_AIR),
    "heat": _kind(
        "thermometer-sun", "people_ill customers_without_service", led_by=_EMERGENCY_MANAGEMENT
    ),
    "outage": _kind(
        "zap-off",
        "customers_without_service infrastructure_threatened",
        led_by=_EMERGENCY_MANAGEMENT,
    ),
    "law_enforcement": _kind("shield", "roads_closed", _SCENE),
    "public_health": _kind(
        "stethoscope", "people_ill infrastructure_threatened", led_by="public_health"
    ),
    "cyber": _kind(
        "server-crash",
        "systems_affected customers_without_service infrastructure_threatened",
        led_by=_EMERGENCY_MANAGEMENT,
    ),
    "planned_event": _kind(
        "calendar-days", "attendance roads_closed", f"{_SCENE} scheduled", _EMERGENCY_MANAGEMENT
    ),
    # Nothing is known about it, so nothing that a first unit may need is left out.
    "other": _kind("circle-alert", f"{_FIRE} {_THREATS} {_LOSSES}", f"{_ON_AIR} fireground"),
}
