import re
from collections.abc import Iterable, Iterator
from uuid import UUID

from django.db.models import QuerySet

from agencies.jurisdictions.counties import all_counties
from agencies.jurisdictions.models import Boundary, Jurisdiction
from core.geometry import GeoJSON, as_shape, overlapping
from core.prepared import fetch


def lineage(jurisdiction: Jurisdiction | None) -> Iterator[Jurisdiction]:
    """Yield a jurisdiction, then its parent, and so on up to the top."""
    while jurisdiction:
        yield jurisdiction
        jurisdiction = jurisdiction.parent


def is_county(place: Jurisdiction) -> bool:
    """Whether it has a county's FIPS code, as an independent city such as Baltimore also does.

    The digits do not settle it, because other cities' codes and ZIP codes also have five.
    """
    if not re.fullmatch("[0-9]{5}", place.code):
        return False
    if place.kind == Jurisdiction.Kind.CITY:
        known = all_counties().get(place.code)
        return bool(known and known.is_city and state_code_of(place) == known.state_code)
    return place.kind == Jurisdiction.Kind.COUNTY


def state_code_of(jurisdiction: Jurisdiction) -> str:
    """Return the code of the state that a jurisdiction lies in, or "" if it has none."""
    states = (each for each in lineage(jurisdiction) if each.kind == Jurisdiction.Kind.STATE)
    return next((each.code for each in states), "")


def with_descendants(ids: Iterable[UUID]) -> set[UUID]:
    found = generation = set(ids)
    while generation:
        children = Jurisdiction.objects.filter(parent__in=generation)
        generation = set(children.values_list("id", flat=True)) - found
        found = found | generation
    return found


def outlines_of(jurisdictions: QuerySet[Jurisdiction]) -> Iterable[tuple[UUID, GeoJSON]]:
    boundaries = Boundary.objects.filter(jurisdiction__in=jurisdictions)
    return boundaries.values_list("jurisdiction", "geometry")


def touched_by(geometry: GeoJSON) -> set[Jurisdiction]:
    """Return the innermost jurisdictions that contain a point or overlap an area.

    A fire entirely inside a city touches the city, but not the county around it.
    """
    shape = as_shape(geometry)
    candidates = fetch(_boundaries_over, *shape.bounds)
    parts = {
        boundary.jurisdiction: shape.intersection(outline)
        for boundary in candidates
        if shape.intersects(outline := as_shape(boundary.geometry))
    }
    own = dict(parts)
    for jurisdiction, part in parts.items():
        for ancestor in lineage(jurisdiction.parent):
            if ancestor in own:
                own[ancestor] = own[ancestor].difference(part)
    # Subtraction leaves slivers of rounding error, and a shared edge has no area at all.
    min_area = shape.area * 1e-9
    return {
        jurisdiction
        for jurisdiction, part in own.items()
        if (part.area > min_area if shape.area else not part.is_empty)
    }


def _boundaries_over(west: float, south: float, east: float, north: float) -> QuerySet[Boundary]:
    near = Boundary.objects.filter(overlapping((west, south, east, north)))
    return near.select_related("jurisdiction__parent")
