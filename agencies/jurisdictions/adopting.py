"""Finds or adds the jurisdiction for a county or a typed place, keeping what is stored."""

from itertools import count

from django.utils.text import slugify

from agencies.jurisdictions.actions import create_jurisdiction, set_boundary, update_jurisdiction
from agencies.jurisdictions.counties import County, time_zones_in
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage
from agencies.jurisdictions.states import STATES
from core.access.actor import Actor
from core.geometry import GeoJSON, as_shape, read_area
from core.problems import Conflict, Invalid
from core.search import named

Kind = Jurisdiction.Kind


def adopt_county(
    actor: Actor, county: County, time_zone: str = "", boundary: GeoJSON | None = None
) -> Jurisdiction:
    """Return the county's jurisdiction. One that was imported or typed gets only what it lacks."""
    outline = county.boundary
    place = _stored_county(county, outline) or create_jurisdiction(
        actor=actor,
        name=county.name,
        code=county.code,
        kind=Kind.CITY if county.is_city else Kind.COUNTY,
    )
    if place.parent is None and (state := _adopt_state(actor, county.state_code)):
        update_jurisdiction(actor=actor, jurisdiction=place, parent=state)
    time_zone = time_zone or place.time_zone or county.time_zones[0]
    return _complete(actor, place, time_zone, outline if boundary is None else boundary)


def find_or_add_place(
    actor: Actor, name: str, boundary: GeoJSON | None, parent: Jurisdiction | None
) -> Jurisdiction:
    """Return the jurisdiction with this name, adding it if there is none."""
    if boundary is not None:
        boundary = read_area(boundary, field="boundary").geometry
    found = [
        each
        for each in named(Jurisdiction.objects.all(), name)
        if _may_be(each, boundary) and (parent is None or each.parent in [None, *lineage(parent)])
    ]
    if len(found) > 1:
        raise Invalid(
            f"More than one jurisdiction is named {name}.",
            code="ambiguous",
            field="name",
            next_step="Choose it from the list.",
        )
    return found[0] if found else create_jurisdiction(actor=actor, name=name, code=_code(name))


def adopt_jurisdiction(
    actor: Actor,
    place: Jurisdiction,
    time_zone: str,
    boundary: GeoJSON | None,
    parent: Jurisdiction | None,
) -> Jurisdiction:
    """Make sure that a jurisdiction has a time zone, from its boundary or parent if need be."""
    if parent and place.parent is None:
        update_jurisdiction(actor=actor, jurisdiction=place, parent=parent)
    _complete(actor, place, time_zone, boundary)
    if place.time_zone:
        return place
    stored = Boundary.objects.filter(jurisdiction=place).first()
    zones = time_zones_in(stored.geometry) if stored else []
    if zone := next(iter(zones), place.parent.time_zone if place.parent else ""):
        return _complete(actor, place, zone, None)
    raise Invalid(
        f"The time zone of {place} is not known.",
        code="required",
        field="time_zone",
        next_step="Enter its time zone, or give its boundary.",
    )


def _complete(
    actor: Actor, place: Jurisdiction, time_zone: str, boundary: GeoJSON | None
) -> Jurisdiction:
    if time_zone:
        update_jurisdiction(actor=actor, jurisdiction=place, time_zone=time_zone)
    if boundary is not None and not Boundary.objects.filter(jurisdiction=place).exists():
        set_boundary(actor=actor, jurisdiction=place, boundary=boundary)
    return place


def _stored_county(county: County, boundary: GeoJSON | None) -> Jurisdiction | None:
    alike = Jurisdiction.objects.filter(kind__in=[Kind.COUNTY, Kind.CITY, Kind.REGION, Kind.OTHER])
    if coded := Jurisdiction.objects.filter(code=county.code).first():
        if not alike.contains(coded):
            raise Conflict(
                f"{coded} already has the code {county.code}, which is that of {county.name}.",
                code="already_exists",
                field="county",
                next_step=f"Change the code of {coded}, and choose the county again.",
            )
        return coded
    # Many states have a Washington County, so the name alone does not settle it.
    typed = [
        each
        for each in named(alike.exclude(code__regex=r"^[0-9]{5}$"), county.name)
        if _may_be(each, boundary) and not _is_in_another_state(each, county)
    ]
    return typed[0] if len(typed) == 1 else None


def _may_be(place: Jurisdiction, boundary: GeoJSON | None) -> bool:
    stored = Boundary.objects.filter(jurisdiction=place).first()
    return not (stored and boundary) or as_shape(stored.geometry).intersects(as_shape(boundary))


def _is_in_another_state(place: Jurisdiction, county: County) -> bool:
    state = place.parent
    if state is None or state.kind != Kind.STATE:
        return False
    return state.code != county.state_code and state.name != county.state


def _adopt_state(actor: Actor, code: str) -> Jurisdiction | None:
    """Return the state, or None if its code belongs to something else, such as a fire district."""
    name, zone = STATES[code]
    states = Jurisdiction.objects.filter(kind=Kind.STATE)
    if found := states.filter(code=code).first() or states.filter(name__folded=name).first():
        return found
    if Jurisdiction.objects.filter(code=code).exists():
        return None
    return create_jurisdiction(actor=actor, name=name, code=code, kind=Kind.STATE, time_zone=zone)


def _code(name: str) -> str:
    stem = slugify(name)[:30].upper() or "PLACE"
    codes = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(each for each in codes if not Jurisdiction.objects.filter(code=each).exists())
