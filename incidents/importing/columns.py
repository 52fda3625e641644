"""The column headings that WFIGS, CAL FIRE and agency lists use for incident fields."""

from core.imports.entries import choice_lookup
from core.imports.kinds import Column
from incidents.base.incident.models import Incident

Kind = Incident.Kind

KINDS = choice_lookup(
    Kind,
    **dict.fromkeys(
        ["wf", "cx", "wildfire", "wildland", "brushfire", "grassfire", "vegetationfire"],
        Kind.WILDLAND_FIRE.value,
    ),
    rx=Kind.PRESCRIBED_FIRE.value,
    mci=Kind.MASS_CASUALTY.value,
    sar=Kind.SEARCH.value,
    flooding=Kind.FLOOD.value,
    flashflood=Kind.FLOOD.value,
    blizzard=Kind.WINTER_STORM.value,
    icestorm=Kind.WINTER_STORM.value,
    tropicalstorm=Kind.HURRICANE.value,
    heatwave=Kind.HEAT.value,
    poweroutage=Kind.OUTAGE.value,
    cyberattack=Kind.CYBER.value,
)


def _column(help: str, *names: str, is_common: bool = False) -> Column:
    """Define a column. WFIGS prefixes headings with `attr_` in files that include perimeters."""
    return Column(help, [prefix + name for name in names for prefix in ("", "attr ")], is_common)


COLUMNS = {
    "name": _column("Required.", "incident name", "fire name", "event name", "incident", "fire"),
    "external_id": _column(
        "The incident's ID in your system. Later imports use it to match the incident.",
        *("IrwinID", "incident id", "UniqueFireIdentifier", "incident number", "incident no"),
        *("fire number", "CAD number", "event number"),
    ),
    "kind": _column(
        "Such as wildland fire, flood or hazmat.",
        *("incident type", "IncidentTypeCategory", "type"),
        is_common=True,
    ),
    "agency": _column(
        "The lead agency's code or name.",
        *("agency name", "agency", "POOProtectingUnit", "lead agency", "protecting unit"),
        "incident administrative unit",
        is_common=True,
    ),
    "agency_code": _column("", "unit id"),
    "origin": _column(
        "The code of the jurisdiction where the incident started.",
        *("origin code", "origin", "POOFips", "FIPS", "county FIPS", "FIPS code"),
    ),
    "place": _column("", "county", "incident county", "POOCounty", "city"),
    "location": _column(
        "An address or a landmark.", "incident location", "IncidentShortDescription", "address"
    ),
    "latitude": _column("In decimal degrees.", "incident latitude", "InitialLatitude", "lat", "y"),
    "longitude": _column(
        "In decimal degrees.", "incident longitude", "InitialLongitude", "lon", "lng", "long", "x"
    ),
    "started_at": _column(
        "Such as 2025-01-31 0600, in the incident's time zone.",
        *("FireDiscoveryDateTime", "incident date created", "started", "start", "start time"),
        *("discovered", "discovery time", "alarm time", "start date/time", "date started"),
        "time",
    ),
    # These hold the dates, for files that keep dates and times in separate columns.
    "start_date": _column("", "discovery date", "alarm date", "incident date"),
    "end_date": _column("", "out date", "date closed", "close date", "date out"),
    "closed_at": _column(
        "When the incident ended, if it has.",
        *("FireOutDateTime", "incident date extinguished", "closed", "ended", "end time"),
    ),
    "is_active": _column("", "active"),
    "status": Column(),
    "as_of": _column(
        "The time that the figures apply to.",
        *("snapshot time", "incident date last update", "ModifiedOnDateTime dt", "report date"),
        *("updated", "last updated", "last update", "date"),
    ),
    "acres": _column(
        "The incident's size.",
        *("IncidentSize", "incident acres burned", "acres burned", "DailyAcres", "size", "area"),
        *("size acres", "fire size", "acreage"),
    ),
    "mapped_acres": _column("", "GISAcres", "poly GISAcres"),
    "percent_contained": _column(
        "0 to 100.",
        *("PercentContained", "incident containment", "containment", "contained", "pct contained"),
    ),
    "personnel": _column("The number of personnel.", "TotalIncidentPersonnel", "total personnel"),
    "is_unified_command": _column("", "IsUnifiedCommand", "unified command", "unified"),
    "nature": Column("Actual, exercise or planned event.", is_common=True),
    "time_zone": Column("Such as America/Denver.", is_common=True),
    "description": Column(aliases=["remarks", "notes", "narrative"]),
    "discipline": Column(),
    "complexity": _column("", "IncidentComplexityLevel"),
    "is_restricted": Column(aliases=["restricted"]),
    "id": Column(),
}
