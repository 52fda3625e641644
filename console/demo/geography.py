"""A fictional state, with two counties that meet along a river."""

from agencies.directory.actions import grant_authority
from agencies.jurisdictions.actions import create_jurisdiction
from agencies.jurisdictions.models import Jurisdiction
from console.demo.cast import Agencies
from core.access.actor import Actor
from core.geometry import GeoJSON

ZONE = "America/Los_Angeles"
Point = tuple[float, float]


def _area(*points: Point) -> GeoJSON:
    return {"type": "Polygon", "coordinates": [[*points, points[0]]]}


RIVER = [
    (-120.04, 40.0), (-119.98, 40.07), (-120.02, 40.15), (-119.99, 40.2), (-120.0, 40.27),
    (-119.95, 40.33), (-119.99, 40.41), (-119.96, 40.5),
]  # fmt: skip
ALDERWICK = _area(
    *RIVER, (-120.28, 40.5), (-120.28, 40.44), (-120.47, 40.44), (-120.53, 40.31),
    (-120.48, 40.19), (-120.52, 40.08), (-120.44, 40.0),
)  # fmt: skip
BRACKENMOOR = _area(
    *RIVER, (-119.62, 40.5), (-119.52, 40.42), (-119.55, 40.26), (-119.5, 40.17),
    (-119.64, 40.09), (-119.7, 40.0),
)  # fmt: skip
RIDGE_PERIMETER = _area(
    (-120.075, 40.215), (-120.06, 40.245), (-120.03, 40.252), (-120.015, 40.275),
    (-119.975, 40.29), (-119.95, 40.278), (-119.968, 40.255), (-119.962, 40.236),
    (-120.0, 40.228), (-120.035, 40.205),
)  # fmt: skip
QUARRY_PERIMETER = _area(
    (-119.705, 40.397), (-119.701, 40.404), (-119.694, 40.403), (-119.696, 40.397)
)
FLOOD_EXTENT = _area(
    (-120.47, 40.34), (-120.42, 40.355), (-120.36, 40.34), (-120.31, 40.31), (-120.27, 40.305),
    (-120.28, 40.285), (-120.33, 40.285), (-120.39, 40.3), (-120.46, 40.32),
)  # fmt: skip


def create_jurisdictions(admin: Actor, agencies: Agencies) -> Jurisdiction:
    state = create_jurisdiction(
        actor=admin, name="Tamarack", code="DEMO", kind="state", time_zone=ZONE
    )
    # No real state's FIPS code is 99.
    for name, fips, boundary, authorities in [
        ("Alderwick", "99001", ALDERWICK, {"ALF": "fire", "ALS": "law_enforcement"}),
        ("Brackenmoor", "99003", BRACKENMOOR, {"BRF": "fire"}),
    ]:
        county = create_jurisdiction(
            actor=admin,
            name=f"{name} County",
            code=fips,
            kind="county",
            parent=state,
            boundary=boundary,
        )
        for code, discipline in authorities.items():
            grant_authority(
                actor=admin, agency=agencies[code], jurisdiction=county, discipline=discipline
            )
    return state
