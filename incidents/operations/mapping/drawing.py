"""What is drawn on an incident's map, read from the records that it stands for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar
from uuid import UUID

from agencies.places.matching import PlaceKind
from agencies.places.search import has_written_point, locate_place
from core.geometry import GeoJSON, as_shape
from core.journal.past import Past
from incidents.base.incident.models import IncidentRecord
from incidents.operations.command.commanders.models import Command
from incidents.operations.mapping import symbols
from incidents.operations.mapping.models import MapFeature
from incidents.operations.mapping.symbols import Symbol
from incidents.operations.organization.chart.models import Element
from incidents.operations.safety.hazards.models import Hazard

T = TypeVar("T", Command, Element, Hazard, MapFeature)


@dataclass(frozen=True)
class Drawn:
    record: IncidentRecord
    symbol: Symbol
    name: str
    # It is None for a record that has yet to be placed.
    geometry: GeoJSON | None
    detail: str = ""

    @property
    def is_area(self) -> bool:
        return self.geometry is not None and "Polygon" in self.geometry["type"]

    @property
    def anchor(self) -> tuple[float, float]:
        """The longitude and latitude at which its symbol and name go."""
        assert self.geometry
        shape = as_shape(self.geometry)
        is_line = "LineString" in self.geometry["type"]
        point = shape.interpolate(0.5, normalized=True) if is_line else shape.point_on_surface()
        return point.x, point.y


def drawing_of(
    incident_ids: Collection[UUID], *, past: Past | None = None, use_streets: bool = True
) -> list[Drawn]:
    """The caller must be allowed to see the incidents.

    A command post's or a hazard's place is only its words, so the two cannot disagree. Without
    `use_streets`, such words place it only if they hold its coordinates.
    """

    def current(model: type[T]) -> list[T]:
        if past:
            return [each for each in past.within(incident_ids, model) if not each.ended_at]
        records = model._default_manager.filter(incident__in=incident_ids, ended_at=None)
        return list(records.order_by("created_at", "id"))

    drawing = [
        Drawn(each, symbols.COMMAND_POST, "Command post", _find(each.post, use_streets), each.post)
        for each in current(Command)
    ]
    for element in current(Element):
        drawing += _draw_element(element)
    for hazard in current(Hazard):
        detail = "\n".join(filter(None, [hazard.place, hazard.precaution]))
        point = _find(hazard.place, use_streets)
        drawing.append(Drawn(hazard, symbols.HAZARD, hazard.description, point, detail))
    for each in current(MapFeature):
        symbol = replace(symbols.FEATURES[each.kind], label=each.get_kind_display())
        detail = "\n".join(filter(None, [each.location, each.note]))
        geometry = each.geometry or _point(each.latitude, each.longitude)
        drawing.append(Drawn(each, symbol, each.name or symbol.label, geometry, detail))
    return drawing


def _draw_element(element: Element) -> Iterator[Drawn]:
    """An element can have both a point and a shape. Only a geographic one needs either."""
    point = _point(element.latitude, element.longitude)
    drawn = Drawn(element, symbols.ELEMENT_AREA, element.name, element.geometry, element.location)
    if drawn.is_area:
        yield drawn
    elif element.geometry:
        is_branch = element.level == "branch"
        yield replace(drawn, symbol=symbols.BRANCH_BREAK if is_branch else symbols.DIVISION_BREAK)
    if point or (not element.geometry and element.level in {"branch", "division", "facility"}):
        symbol = symbols.FACILITIES.get(element.position, symbols.ELEMENT)
        yield replace(drawn, symbol=symbol, geometry=point)


def _point(latitude: float | None, longitude: float | None) -> GeoJSON | None:
    if latitude is None or longitude is None:
        return None
    return {"type": "Point", "coordinates": [longitude, latitude]}


def _find(words: str, use_streets: bool) -> GeoJSON | None:
    place = locate_place(words) if words and (use_streets or has_written_point(words)) else None
    # A street's name alone does not say where along it to put a symbol.
    if place is None or place.kind == PlaceKind.STREET:
        return None
    return _point(place.latitude, place.longitude)
