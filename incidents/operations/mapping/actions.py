from typing import Any

from agencies.places.pinning import pin_for
from core.access.actor import Actor
from core.geometry import check_point, read_area, read_line
from core.journal import writing
from core.journal.work import action
from core.problems import Invalid
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.mapping.models import MapFeature, shape_of

# Either of these lets someone draw: those who keep the situation, and those who supervise the work.
RIGHTS_TO_DRAW = (roles.SUPERVISE, roles.EDIT)


@action
def add_feature(*, actor: Actor, incident: Incident, **details: Any) -> MapFeature:
    """Add a point, a line or an area to the map, as command, planning or a supervisor."""
    incident = authorize_report(actor, _right_to_draw(actor, incident), incident)
    require_open(incident)
    feature = MapFeature(incident=incident, **details)
    for name, value in _placed(feature, details | pin_for(details)).items():
        setattr(feature, name, value)
    return writing.start(actor, feature, f"Added to the map: {feature}")


@action
def update_feature(*, actor: Actor, map_feature: MapFeature, **changes: Any) -> MapFeature:
    """Move, reshape or rename something on the map."""
    feature = map_feature
    actor.authorize(_right_to_draw(actor, feature.incident), feature)
    require_open(feature.incident)
    writing.ensure_current(feature)
    if shape_of(changes.get("kind", feature.kind)) != feature.shape:
        raise Invalid(f"Choose another kind of {feature.shape}, or add a new one.", field="kind")
    return writing.amend(actor, feature, _placed(feature, changes | pin_for(changes, feature)))


@action
def remove_feature(*, actor: Actor, map_feature: MapFeature, reason: str = "") -> MapFeature:
    """Take something off the map that is no longer there. It stays in the history."""
    actor.authorize(_right_to_draw(actor, map_feature.incident), map_feature)
    return writing.end(actor, map_feature, f"Removed from the map: {map_feature}", reason=reason)


def _right_to_draw(actor: Actor, incident: Incident) -> str:
    return next((right for right in RIGHTS_TO_DRAW if actor.may(right, incident)), roles.EDIT)


def _placed(feature: MapFeature, values: dict[str, Any]) -> dict[str, Any]:
    """Return the values, once they are known to place the feature as its kind requires."""
    latitude, longitude, geometry = (
        values.get(name, getattr(feature, name)) for name in ("latitude", "longitude", "geometry")
    )
    if feature.shape == "point":
        check_point(latitude, longitude)
        if geometry is not None:
            raise Invalid("A point takes a latitude and longitude instead.", field="geometry")
        if latitude is None:
            raise Invalid(
                "MACS cannot tell where this is. Choose a suggestion, pick the place on the map, "
                "or give its latitude and longitude.",
                field="location",
            )
        return values
    if latitude is not None or longitude is not None:
        raise Invalid("A line or an area is placed by its geometry alone.", field="latitude")
    if feature.shape == "line":
        return values | {"geometry": read_line(geometry, field="geometry")}
    return values | {"geometry": read_area(geometry, field="geometry").geometry}
