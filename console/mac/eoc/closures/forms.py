from typing import Any
from weakref import WeakKeyDictionary

from console.forms.catalog import Form
from console.forms.fields import REASON, Field, as_option
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.closures.models import RoadClosure
from mac.eoc.closures.queries import eocs_for_closures, incident_of, may_publish

_decided: WeakKeyDictionary[Rights, dict[Ref, bool]] = WeakKeyDictionary()

STRETCH = [
    Field(
        "points",
        "Ends of the closure",
        "Tap both ends on the map, or type one cross street or place on each line.",
        control="stretch",
    ),
    Field("street", "Street", "To close all of a street, name it and leave the ends blank."),
]
DETAILS = [
    Field("reason", "Why it is closed"),
    Field("expected_reopening_at", "Expected to reopen", "It stays closed until it is reopened."),
]


def owners(viewer: Viewer, record: None) -> list[tuple[object, str]]:
    incidents = Incident.objects.filter(
        id__in=viewer.scopes_with(roles.CLOSE_ROADS), status=Incident.Status.OPEN
    )
    eocs = [(each.id, each.name) for each in eocs_for_closures(viewer)]
    return [*eocs, *map(as_option, incidents.order_by("-started_at"))]


def usual_owner(viewer: Viewer, record: None) -> dict[str, Any]:
    eocs = list(eocs_for_closures(viewer)[:2])
    if any(each.is_exercising() for each in eocs):
        # Only the user knows whether the road is really closed.
        return {}
    own: list[object] = [each.id for each in eocs]
    choices = own or [id for id, _ in owners(viewer, record)]
    return {"scope": choices[0]} if len(choices) == 1 else {}


def may_close_roads(rights: Rights, record: None) -> bool:
    return rights.viewer.may_anywhere(roles.CLOSE_ROADS)


def may_decide(rights: Rights, closure: RoadClosure) -> bool:
    """Whether the viewer decides what the public sees. It is worked out once for each scope."""
    known, scope = _decided.setdefault(rights, {}), closure.scope
    if scope not in known:
        incident = incident_of(scope)
        is_restricted = incident is not None and incident.is_restricted
        known[scope] = not is_restricted and may_publish(rights.viewer, scope)
    return known[scope]


def may_approve(rights: Rights, closure: RoadClosure) -> bool:
    is_needed = not closure.ended_at and closure.published != closure.as_public
    return is_needed and may_decide(rights, closure)


Form(
    "close-road",
    "Close a road",
    calls="road-closures",
    offered_to=may_close_roads,
    fields=[*STRETCH, *DETAILS, Field("scope", "Incident or EOC", options=owners)],
    initial=usual_owner,
    button="Record the closure",
    queued=True,
)
Form(
    "close-road-at-incident",
    "Close a road for {record}",
    calls="road-closures",
    about=Incident,
    offered_to=roles.CLOSE_ROADS,
    fields=[*STRETCH, *DETAILS],
    button="Record the closure",
    queued=True,
)
Form(
    "edit-road-closure",
    "Edit: {record}",
    calls="road-closures/edit",
    about=RoadClosure,
    offered_to=roles.CLOSE_ROADS,
    fields=[Field("name", "Road and stretch"), *DETAILS],
    button="Save",
)
Form(
    "move-road-closure",
    "Change what is closed: {record}",
    calls="road-closures/edit",
    about=RoadClosure,
    offered_to=roles.CLOSE_ROADS,
    fields=STRETCH,
    replaces=["name"],
    button="Change what is closed",
)
Form(
    "reopen-road",
    "Reopen {record}",
    calls="road-closures/reopen",
    about=RoadClosure,
    offered_to=roles.CLOSE_ROADS,
    intro="Units will be routed along it again.",
    fields=[Field("reason", "Note")],
    button="Reopen",
    queued=True,
)
Form(
    "publish-road-closure",
    "Show the public: {record}",
    calls="road-closures/publish",
    about=RoadClosure,
    offered_to=may_approve,
    preview="closures/public_preview.html",
    fixed=lambda closure: {"if_unchanged": {"revision": closure.revision}},
    button="Publish",
)
Form(
    "unpublish-road-closure",
    "Take off the public site: {record}",
    calls="road-closures/unpublish",
    about=RoadClosure,
    offered_to=lambda rights, closure: (
        closure.published is not None and may_decide(rights, closure)
    ),
    intro="The road stays closed.",
    fields=[REASON],
    button="Unpublish",
)
