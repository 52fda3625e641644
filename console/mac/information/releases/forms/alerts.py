from typing import Any

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from console.forms.catalog import Form, administrators, anywhere
from console.forms.fields import NAME, Field
from console.frame.maps import map_settings
from console.mac.information.releases.forms.drafting import WIRELESS_FIELDS, based_on
from core.access.policy import Viewer
from core.geometry import simplified
from incidents.base import roles
from incidents.base.incident.queries import latest_perimeter
from mac.information.alerts.actions import DEFAULT_TERMS, default_response
from mac.information.received_alerts.models import AlertFeed
from mac.information.releases.access import DRAFT
from mac.information.releases.models import Release

MAX_PLACES = 60


def places_near(viewer: Viewer, release: Release) -> list[tuple[object, str]]:
    """The incident's own jurisdictions first, then the ones inside them and their parents."""
    own = list(release.incident.jurisdictions.order_by("name"))
    near = with_descendants(each.id for each in own) | {
        each.parent_id for each in own if each.parent_id
    }
    others = Jurisdiction.objects.filter(id__in=near).exclude(id__in=[each.id for each in own])
    return [(each.id, each.name) for each in [*own, *others.order_by("name")[:MAX_PLACES]]]


def initial_alert_terms(viewer: Viewer, release: Release) -> dict[str, Any]:
    incident, alert = release.incident, release.alert or {}
    perimeter = latest_perimeter(incident)
    point = {"type": "Point", "coordinates": [incident.longitude, incident.latitude]}
    extent = (
        simplified(perimeter.geometry, 0.0005)
        if perimeter
        else incident.latitude is not None and point
    )
    event = {"evacuation_notice": "EVI", "shelter_notice": "SPW"}.get(release.kind)
    is_usual = not alert or alert["response"] == default_response(alert["event"])
    return {
        **DEFAULT_TERMS,
        "event": event,
        **alert,
        # When this is blank, the response changes with the event.
        "response": None if is_usual else alert["response"],
        "geometry": None,
        "wireless_text": release.wireless_text,
        "wireless_long_text": release.wireless_long_text,
        "map": map_settings()
        | {"shapes": {"perimeter": extent, "alert-area": alert.get("geometry")}},
    }


Form(
    "set-alert",
    "Alert: {record}",
    calls="releases/set-alert",
    about=Release,
    offered_to=DRAFT,
    intro=(
        "Specify the area in one way, or leave the area fields blank to keep the current area. "
        "MACS does not send alerts to phones."
    ),
    fields=[
        Field("event", is_narrow=True),
        Field("hours", "Hours in effect", is_narrow=True),
        Field(
            "geometry",
            "Boundary points",
            "Tap the map, or type latitude, longitude.",
            control="corners",
        ),
        Field("perimeter_margin_miles", "Or the perimeter, plus this many miles around it"),
        Field(
            "jurisdictions",
            "Or entire jurisdictions",
            help=f"Up to {MAX_PLACES} nearby places are listed. Draw the area for any other.",
            control="choices",
            options=places_near,
        ),
        Field("area_description", "Area description"),
        Field("wireless_handling", "Wireless alert category", blank="Not a wireless alert"),
        *WIRELESS_FIELDS,
        Field(
            "response",
            "What people should do",
            blank="Default for the event",
            is_narrow=True,
            is_extra=True,
        ),
        *(
            Field(name, is_narrow=True, is_extra=True)
            for name in ("urgency", "severity", "certainty")
        ),
    ],
    fixed=based_on,
    initial=initial_alert_terms,
    button="Save a new version",
)
Form(
    "remove-alert",
    "Remove the alert: {record}",
    calls="releases/remove-alert",
    about=Release,
    offered_to=DRAFT,
    intro="If this corrects a release that had an alert, publishing it cancels that alert.",
    button="Remove the alert",
)
Form(
    "upload-alerts",
    "Add alerts from a file",
    calls="received-alerts",
    offered_to=anywhere(roles.FIND_RESOURCES),
    fields=[Field("content", "File", "A CAP 1.1 or 1.2 alert, or an Atom feed of them.")],
    button="Upload alerts",
)
Form(
    "add-alert-feed",
    "Fetch alerts from a feed",
    calls="alert-feeds",
    offered_to=administrators,
    fields=[NAME, Field("url", "URL"), Field("minutes", "Minutes between polls")],
    button="Add a feed",
)
Form(
    "end-alert-feed",
    "Stop fetching from {record}",
    calls="alert-feeds/end",
    about=AlertFeed,
    offered_to=administrators,
    intro="Its alerts stay until they expire.",
    button="Stop fetching",
)
