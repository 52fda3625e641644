"""The zones around the Ridge Fire: one under an order, two under a warning, and the rest normal."""

import orjson

from console.demo.cast import Cast
from core.access.actor import Actor
from core.imports.actions import import_files
from incidents.base.incident.models import Incident
from mac.information.evacuation.models import EvacuationZone
from mac.information.evacuation.notices.drafting import set_zone_status
from mac.information.releases.actions.approving import approve

# The zone under an order, clockwise from its northwest corner.
LARCH_HOLLOW = [(-119.945, 40.325), (-119.905, 40.33), (-119.915, 40.245), (-119.99, 40.25)]
# The corners that the zones share, in rows from north to south.
CORNERS = [
    [(-119.955, 40.375), (-119.9, 40.38), (-119.85, 40.365)],
    [LARCH_HOLLOW[0], LARCH_HOLLOW[1], (-119.845, 40.315)],
    [LARCH_HOLLOW[3], LARCH_HOLLOW[2], (-119.855, 40.26)],
    [(-119.98, 40.195), (-119.925, 40.185), (-119.865, 40.205)],
]
# Each zone's name and population, in the same rows.
ZONES = [
    [("Heron Bend", 180), ("Quarry Road", 95)],
    [("Larch Hollow", 310), ("Orchard Flat", 540)],
    [("South Ridge", 120), ("Tinker's Gap", 65)],
]


def play(admin: Actor, cast: Cast, fire: Incident) -> None:
    import_files(actor=admin, kind="evacuation-zones", files=[("zones.geojson", _county_file())])
    for status, names in [("order", ["Larch Hollow"]), ("warning", ["Heron Bend", "Orchard Flat"])]:
        zones = list(EvacuationZone.objects.filter(name__in=names))
        notice = set_zone_status(
            actor=cast["pio"], incident=fire, zones=zones, status=status, route="Mill Road"
        )
        for commander in ("commander", "commander2"):
            approve(actor=cast[commander], release=notice, version=notice.version)


def _county_file() -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"ZONE_ID": f"BRK-{row}{n}", "ZONE_NAME": name, "POP_2020": people},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[north[n], south[n], south[n + 1], north[n + 1], north[n]]],
            },
        }
        for row, (zones, north, south) in enumerate(zip(ZONES, CORNERS, CORNERS[1:], strict=False))
        for n, (name, people) in enumerate(zones)
    ]
    return orjson.dumps({"type": "FeatureCollection", "features": features})
