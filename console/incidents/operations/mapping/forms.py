from typing import Any

from console.forms.catalog import Condition, Form
from console.forms.fields import POINT, REASON, Field, Options
from console.frame.rights import Rights
from console.incidents.operations.organization.forms import (
    kinds_of_element,
    may_organize,
    may_organize_anything,
)
from core.access.policy import Viewer
from core.records import Record
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.queries import latest_perimeter
from incidents.operations.command.commanders.models import Command
from incidents.operations.mapping.actions import RIGHTS_TO_DRAW
from incidents.operations.mapping.models import MapFeature, shape_of
from incidents.operations.mapping.symbols import FACILITIES
from incidents.operations.organization.chart.models import Element
from incidents.operations.safety.hazards.models import Hazard

LOCATION = Field("location", control="place", point=POINT, required=True)
PLACING = {
    "point": LOCATION,
    "line": Field("geometry", "Line", control="line", required=True),
    "area": Field("geometry", "Area", control="outline", required=True),
}
TO_ERASE = "To take it off the map, start over and save."


def may_draw(rights: Rights, record: Record) -> bool:
    return any(rights.may(right, record) for right in RIGHTS_TO_DRAW)


def may_redraw(shape: str) -> Condition:
    return lambda rights, feature: feature.shape == shape and may_draw(rights, feature)


def may_shape(geometry_type: str) -> Condition:
    """An element has an area or a break. It must lose one before it gets the other."""
    return lambda rights, element: (
        may_organize(rights, element)
        and (not element.geometry or geometry_type in element.geometry["type"])
    )


def kinds_with(shape: str) -> Options:
    kinds = [(k.value, k.label) for k in MapFeature.Kind if shape_of(k) == shape]
    return lambda viewer, record: kinds


def kinds_of_facility(viewer: Viewer, incident: Incident) -> list[tuple[Any, str]]:
    allowed = dict(kinds_of_element(viewer, incident))
    return [(position, each.label) for position, each in FACILITIES.items() if position in allowed]


def last_outline(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    perimeter = latest_perimeter(incident)
    return {"geometry": perimeter.geometry} if perimeter else {}


Form(
    "draw-perimeter",
    "Perimeter of {record}",
    calls="perimeters",
    about=Incident,
    offered_to=roles.EDIT,
    intro="It starts from the latest perimeter, which stays in the history.",
    fields=[
        Field("geometry", "Perimeter", control="outline"),
        Field("observed_at", help="Leave blank for now.", is_extra=True),
    ],
    initial=last_outline,
    replaces=["id"],
    button="Draw the perimeter",
)
Form(
    "draw-division",
    "New division of {record}",
    calls="elements",
    about=Incident,
    offered_to=roles.DIRECT,
    intro="This adds the division to the organization too.",
    fields=[Field("name", help="Such as A or North."), PLACING["area"]],
    fixed=lambda incident: {"position": "division_supervisor"},
    button="Add a division",
    queued=True,
)
Form(
    "place-facility",
    "New facility at {record}",
    calls="elements",
    about=Incident,
    offered_to=may_organize_anything,
    intro="This adds the facility to the organization too.",
    fields=[
        Field("position", "Type", options=kinds_of_facility, is_narrow=True),
        Field("name", is_narrow=True),
        LOCATION,
    ],
    initial=lambda viewer, incident: {"position": "staging_manager"},
    button="Add a facility",
    queued=True,
)
Form(
    "place-element",
    "Place {record}",
    calls="elements/edit",
    about=Element,
    offered_to=may_organize,
    fields=[Field("location", control="place", point=POINT)],
    button="Save",
)
Form(
    "draw-element-area",
    "Area of {record}",
    calls="elements/edit",
    about=Element,
    offered_to=may_shape("Polygon"),
    fields=[Field("geometry", "Area", TO_ERASE, control="outline")],
    button="Save",
)
Form(
    "draw-element-break",
    "Breaks of {record}",
    calls="elements/edit",
    about=Element,
    offered_to=may_shape("LineString"),
    intro="Draw a short line across the perimeter, where its part begins.",
    fields=[Field("geometry", "Break", TO_ERASE, control="line")],
    button="Save",
)
Form(
    "place-command-post",
    "Command post of {record}",
    calls="commands/edit",
    about=Command,
    offered_to=roles.CHANGE_COMMAND,
    fields=[Field("post", "Command post", control="place")],
    button="Save",
)
Form(
    "place-hazard",
    "Place: {record}",
    calls="hazards/edit",
    about=Hazard,
    offered_to=roles.STOP_WORK,
    fields=[Field("place", control="place")],
    button="Save",
)
for shape, button in [("point", "Add a point"), ("line", "Add a line"), ("area", "Add an area")]:
    fields = [
        Field("kind", "Type", options=kinds_with(shape), is_narrow=True),
        Field("name", is_narrow=True),
        PLACING[shape],
        Field("note", is_extra=True),
    ]
    Form(
        f"add-map-{shape}",
        f"New {shape} on the map of {{record}}",
        calls="map-features",
        about=Incident,
        offered_to=may_draw,
        fields=fields,
        button=button,
        queued=True,
    )
    Form(
        f"edit-map-{shape}",
        "Edit {record}",
        calls="map-features/edit",
        about=MapFeature,
        offered_to=may_redraw(shape),
        fields=fields,
        button="Save",
    )
Form(
    "remove-map-feature",
    "Remove {record} from the map",
    calls="map-features/end",
    about=MapFeature,
    offered_to=may_draw,
    intro="It stays in the history.",
    fields=[REASON],
    button="Remove",
)
