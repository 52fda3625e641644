from collections.abc import Sequence
from typing import Any

from agencies.jurisdictions.models import Jurisdiction
from core.access.actor import Actor
from core.geometry import GeoJSON, as_shape, read_area
from core.journal.work import action
from core.problems import Invalid
from core.wording import listed
from incidents.base.incident.queries import latest_perimeter
from mac.information.alerts import areas
from mac.information.alerts.rules import require_exercise_not_actual
from mac.information.alerts.terms import IMPLIED_RESPONSES
from mac.information.releases.actions.drafting import (
    ensure_unchanged,
    save_changes,
    version_being_edited,
)
from mac.information.releases.models import Release

DEFAULT_TERMS = {
    "urgency": "Immediate",
    "severity": "Severe",
    "certainty": "Observed",
    "hours": 12,
    "wireless_handling": "",
}


@action
def set_alert(
    *,
    actor: Actor,
    release: Release,
    based_on: int | None = None,
    status: str = "",
    geometry: GeoJSON | None = None,
    circle: dict[str, float] | None = None,
    jurisdictions: Sequence[Jurisdiction] = (),
    perimeter_margin_km: float | None = None,
    perimeter_margin_miles: float | None = None,
    **terms: Any,
) -> Release:
    """Add a CAP alert to a release, or change its settings. The alert is approved with the text.

    Specify the area in one way: a shape, a circle, jurisdictions, or a margin around the incident's
    perimeter, in either miles or kilometers.
    """
    read = version_being_edited(actor, release, based_on)
    words: dict[str, Any] = {
        name: terms.pop(name) for name in ("wireless_text", "wireless_long_text") if name in terms
    }
    ensure_unchanged(
        release, read, all(getattr(read, n) == getattr(release, n) for n in ["alert", *words])
    )
    require_exercise_not_actual(release, status)
    if status == "Exercise" and not release.is_exercise:
        raise Invalid(f"{release.incident} is not an exercise.", field="status")
    margin_km, margin_field = perimeter_margin_km, "perimeter_margin_km"
    if perimeter_margin_miles is not None:
        margin_km = perimeter_margin_miles * areas.KM_PER_MILE
        margin_field = "perimeter_margin_miles"
        if perimeter_margin_km is not None:
            raise Invalid(
                "Specify the perimeter margin in miles or in kilometers, not both.",
                field=margin_field,
            )
    ways = [bool(geometry), bool(circle), bool(jurisdictions), margin_km is not None]
    if sum(ways) > 1 or not (any(ways) or release.alert):
        raise Invalid("Specify the area in exactly one way.", field="geometry")
    alert = DEFAULT_TERMS | (release.alert or {})
    if alert.get("event") != terms["event"]:
        alert["response"] = default_response(terms["event"])
    alert |= terms
    if any(ways):
        alert |= _area_of(release, geometry, circle, jurisdictions, margin_km, margin_field)
        alert["jurisdictions"] = [str(each.id) for each in jurisdictions]
        # A description of the old area would be wrong for the new area.
        names = [each.name for each in jurisdictions]
        alert["area_description"] = terms.get("area_description") or listed(names, 20)
    if not alert["area_description"]:
        raise Invalid("Describe the area in words.", code="required", field="area_description")
    return save_changes(actor, release, {"alert": alert, **words})


@action
def remove_alert(*, actor: Actor, release: Release) -> Release:
    """Remove the alert from a release.

    Publishing a correction that has no alert cancels the earlier alert.
    """
    version_being_edited(actor, release, None)
    return save_changes(actor, release, {"alert": None})


def default_response(event: str) -> str:
    return IMPLIED_RESPONSES.get(event, "Monitor")


def _area_of(
    release: Release,
    geometry: GeoJSON | None,
    circle: dict[str, float] | None,
    jurisdictions: Sequence[Jurisdiction],
    margin_km: float | None,
    margin_field: str,
) -> dict[str, Any]:
    if counties := areas.constituent_counties(jurisdictions):
        return {"geometry": None, "circle": None, "counties": areas.counties_containing(counties)}
    if jurisdictions:
        shape = areas.simplified_outline(areas.outline_of(jurisdictions))
    elif circle:
        shape = areas.to_cap_geometry(areas.circle_of(**circle))
    elif geometry:
        drawn = read_area(geometry, field="geometry")
        if drawn.repair:
            raise Invalid("The outline crosses itself. Draw it again.", field="geometry")
        shape = areas.to_cap_geometry(as_shape(drawn.geometry))
    elif perimeter := latest_perimeter(release.incident):
        shape = areas.simplified_outline(
            areas.add_margin(as_shape(perimeter.geometry), margin_km or 0)
        )
    else:
        raise Invalid(f"{release.incident} has no perimeter.", field=margin_field)
    # A simplified outline is slightly larger than its city. That must not add the next county.
    counties_reached = areas.counties_containing(jurisdictions) or areas.counties_overlapping(shape)
    return {"geometry": shape, "circle": circle and dict(circle), "counties": counties_reached}
