"""The outlines that notices name, and what they cover."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

import orjson

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import touched_by
from core.geometry import GeoJSON, as_shape
from core.journal.chain import intact_events
from core.journal.models import Event
from mac.information.alerts.areas import counties_containing
from mac.information.evacuation.models import ZoneShape, digest_of
from mac.information.releases.published import report_edit

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

# In degrees. Neighboring zones overlap by up to about 30 feet where their edges were drawn apart,
# and the built-in county lines are off by up to about 700 feet.
ZONE_SLIVER, COUNTY_SLIVER = 0.0001, 0.002
MAX_KEPT = 5000

# A digest always means the same outline, so an entry is never stale. Threads share these, so they
# must not be prepared, as `shapely.prepare` and `shapely.intersects_xy` do.
_kept: dict[str, "BaseGeometry"] = {}


def shapes_named(digests: Collection[str]) -> dict[str, "BaseGeometry"]:
    """Return the outline with each digest, from the journal if its row was edited by SQL."""
    found = {each: shape for each in digests if (shape := _kept.get(each)) is not None}
    if missing := set(digests) - found.keys():
        for stored in ZoneShape.objects.filter(digest__in=missing):
            if digest_of(stored.geometry) == stored.digest:
                found[stored.digest] = as_shape(stored.geometry)
            else:
                report_edit(stored)
        found |= _journaled(missing - found.keys())
        if len(_kept) > MAX_KEPT:
            _kept.clear()
        _kept.update(found)
    return found


def as_geometry(shape: "BaseGeometry") -> GeoJSON:
    import shapely

    geometry: GeoJSON = orjson.loads(shapely.to_geojson(shape))
    return geometry


def share_ground(one: "BaseGeometry", other: "BaseGeometry") -> bool:
    """Return whether two zones overlap by more than a sliver along their common edge."""
    if not one.intersects(other):
        return False
    common = one.intersection(other)
    is_most_of_one = common.area > min(one.area, other.area) / 2
    return is_most_of_one or not common.buffer(-ZONE_SLIVER / 2).is_empty


def jurisdictions_of(shapes: Iterable["BaseGeometry"]) -> set[Jurisdiction]:
    """Return where the zones lie. A zone that ends at the county line is not in the next county."""
    import shapely

    cores = []
    for part in shapely.get_parts(list(shapes)):
        # A narrow zone is shrunk by less, so that something is left of it.
        inset = min(COUNTY_SLIVER, part.area**0.5 / 8)
        core = part.simplify(inset / 3).buffer(-inset, quad_segs=2)
        cores.append(part if core.is_empty else core)
    return touched_by(as_geometry(shapely.union_all(cores)))


def are_in_one_county(one: "BaseGeometry", other: "BaseGeometry") -> bool:
    """Where no county is known for either, they are taken to be in the same one."""
    first, second = (
        {each["same"] for each in counties_containing(jurisdictions_of([shape]))}
        for shape in (one, other)
    )
    return first == second or bool(first & second)


def _journaled(digests: Collection[str]) -> dict[str, "BaseGeometry"]:
    found = {}
    for digest in digests:
        events = Event.objects.filter(type="zone_shape.created", data__contains=digest)
        for event in intact_events(events):
            found[digest] = as_shape(orjson.loads(event.data)["geometry"])
    return found
