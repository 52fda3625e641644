from dataclasses import replace
from typing import Any

from django.db.models import Q

from agencies.directory.models import Agency
from console.forms.catalog import Form
from console.forms.fields import AGENCY, HAPPENED_AT, REASON, Field, as_option
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.commitments import competing_natures
from incidents.base.incident.models import Incident
from incidents.operations.liaison.arrivals.models import Arrival, ArrivalLink
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.serializers import CONTACT_FIELDS
from mac.eoc.picture.queries import incidents_in_view

Role = Participation.Role
SUPPORTING_ROLES: list[tuple[object, str]] = [
    (Role.ASSISTING, "Assisting: provides resources"),
    (Role.COOPERATING, "Cooperating: provides other support"),
]


def role_options(viewer: Viewer, record: Incident | Participation) -> list[tuple[object, str]]:
    is_jurisdictional = getattr(record, "role", "") == Role.JURISDICTIONAL
    if is_jurisdictional or viewer.may(roles.CHANGE_COMMAND, record.scope):
        return [*SUPPORTING_ROLES, (Role.JURISDICTIONAL, "Jurisdictional: may share command")]
    return SUPPORTING_ROLES


def initial_from_arrival(viewer: Viewer, arrival: Arrival) -> dict[str, Any]:
    stated = arrival.agency_name
    known = Agency.objects.filter(Q(name__folded=stated) | Q(code__iexact=stated))[:2]
    agency = known[0] if len(known) == 1 else stated
    contact = {name: getattr(arrival, name) for name in CONTACT_FIELDS}
    return contact | {"agency": agency, "has_authority": False}


def incidents_not_covered(
    viewer: Viewer, representative: Representative
) -> list[tuple[object, str]]:
    same = Representative.objects.filter(
        agency=representative.agency_id, name__folded=representative.name, checked_out_at=None
    )
    desks = incidents_in_view(viewer).filter(
        id__in=viewer.scopes_with(roles.LIAISE),
        nature__in=competing_natures(representative.incident),
    )
    others = desks.exclude(id__in=same.values("incident")).order_by("name")
    return [as_option(each) for each in others]


def same_representative(representative: Representative) -> dict[str, Any]:
    contact = {name: getattr(representative, name) for name in [*CONTACT_FIELDS, "location"]}
    person = {"person": representative.person_id} if representative.person_id else {}
    return {"agency": representative.agency_id, **person, **contact}


AGENCY_ROLE = Field(
    "role",
    "Agency's role",
    "Assisting provides resources. Cooperating provides other support, as a utility does.",
    options=lambda *_: SUPPORTING_ROLES,
    blank="As on record, otherwise assisting",
)
CONTACT = [
    Field("name", "Representative's name", required=True),
    Field("phone", is_narrow=True),
    Field("radio", is_narrow=True),
    Field("has_authority", "Can make decisions for the agency"),
    Field("title", "Rank or title", is_narrow=True, is_extra=True),
    Field("email", is_narrow=True, is_extra=True),
    Field("location", "Where to find them", is_extra=True, control="place"),
    Field("constraints", "What the agency cannot do, or must be consulted on", is_extra=True),
    Field("relief_due_at", "Relief due", is_extra=True),
]
EXPECTATION = [Field("role", "Role", options=role_options), Field("expected_at"), Field("notes")]

Form(
    "check-in-representative",
    "Representative check-in",
    calls="representatives",
    about=Incident,
    offered_to=roles.LIAISE,
    fields=[AGENCY, *CONTACT, AGENCY_ROLE, HAPPENED_AT],
    button="Check in",
    queued=True,
)
Form(
    "represent-agency",
    "Representative of {record}",
    calls="representatives",
    about=Participation,
    offered_to=roles.LIAISE,
    fields=[*CONTACT, HAPPENED_AT],
    fixed=lambda part: {"incident": part.incident_id, "agency": part.agency_id},
    button="Check in",
    queued=True,
)
Form(
    "relieve-representative",
    "Who relieves {record}?",
    calls="representatives",
    about=Representative,
    offered_to=roles.LIAISE,
    fields=[*CONTACT, HAPPENED_AT],
    fixed=lambda leaving: {"incident": leaving.incident_id, "relieves": leaving.id},
    initial=lambda viewer, leaving: {
        name: getattr(leaving, name) for name in ("radio", "location", "constraints")
    },
    button="Relieve",
    queued=True,
)
Form(
    "cover-incident",
    "{record} also covers another incident",
    calls="representatives",
    about=Representative,
    offered_to=roles.LIAISE,
    intro="They stay checked in here. You can choose any incident whose liaison desk you work.",
    fields=[
        Field("incident", options=incidents_not_covered),
        replace(AGENCY_ROLE, label="Agency's role there"),
        Field("relief_due_at", "Relief due"),
    ],
    fixed=same_representative,
    initial=lambda viewer, representative: {"relief_due_at": representative.relief_due_at},
    button="Cover another incident",
)
Form(
    "move-representative",
    "Agency of {record}",
    calls="representatives/amend",
    about=Representative,
    offered_to=roles.LIAISE,
    intro="An agency that was added only for this check-in is removed.",
    fields=[replace(AGENCY, or_new="")],
    fixed=lambda representative: {"reason": "checked in under the wrong agency"},
    button="Change agency",
)
Form(
    "edit-representative",
    "Edit {record}",
    calls="representatives/edit",
    about=Representative,
    offered_to=roles.LIAISE,
    fields=CONTACT,
    button="Save",
    queued=True,
)
Form(
    "check-out-representative",
    "Check out {record}",
    calls="representatives/check-out",
    about=Representative,
    offered_to=roles.LIAISE,
    intro="Their agency stays at the incident until it is released.",
    button="Check out",
    queued=True,
)
Form(
    "add-present-agency",
    "Agency check-in",
    calls="participations",
    about=Incident,
    offered_to=roles.LIAISE,
    fields=[replace(AGENCY, label="Agency that is here"), AGENCY_ROLE, Field("notes"), HAPPENED_AT],
    initial=lambda viewer, incident: {"role": None},
    button="Add the agency",
    queued=True,
)
Form(
    "expect-agency",
    "Expected agency",
    calls="participations",
    about=Incident,
    offered_to=roles.LIAISE,
    fields=[replace(AGENCY, label="Agency expected"), *EXPECTATION],
    fixed=lambda incident: {"status": Participation.Status.EXPECTED},
    button="Add expected agency",
    queued=True,
)
Form(
    "mark-present",
    "{record} has arrived",
    calls="participations/check-in",
    about=Participation,
    offered_to=roles.LIAISE,
    button="Arrived",
    queued=True,
)
Form(
    "edit-participation",
    "Edit the role of {record}",
    calls="participations/edit",
    about=Participation,
    offered_to=roles.LIAISE,
    fields=EXPECTATION,
    button="Save",
    queued=True,
)
Form(
    "release-agency",
    "Release {record}",
    calls="participations/release",
    about=Participation,
    offered_to=roles.LIAISE,
    intro="Its representatives check out, and its members no longer see the incident.",
    button="Release",
    queued=True,
)
Form(
    "confirm-arrival",
    "Confirm the arrival of {record}",
    calls="arrivals/confirm",
    about=Arrival,
    offered_to=roles.LIAISE,
    intro="They entered this themselves. Confirming lets their agency's members see the incident.",
    preview="liaison/claim.html",
    fields=[AGENCY, AGENCY_ROLE, *CONTACT],
    initial=initial_from_arrival,
    button="Confirm",
    queued=True,
)
Form(
    "decline-arrival",
    "Decline the arrival of {record}",
    calls="arrivals/decline",
    about=Arrival,
    offered_to=roles.LIAISE,
    fields=[REASON],
    button="Decline",
    is_destructive=True,
)
Form(
    "open-arrival-link",
    "Self check-in poster for {record}",
    calls="arrival-links",
    about=Incident,
    offered_to=roles.LIAISE,
    intro=(
        "Anyone who scans it sees the incident's name, and can submit a check-in for you to "
        "confirm."
    ),
    fields=[Field("expires_at", "Valid until", "Leave blank for 24 hours from now.")],
    button="Make a poster",
    then="/posters/{id}/",
)
Form(
    "end-arrival-link",
    "Deactivate this poster",
    calls="arrival-links/end",
    about=ArrivalLink,
    offered_to=roles.LIAISE,
    intro="Its link stops working immediately, on every printed copy.",
    button="Deactivate",
)
