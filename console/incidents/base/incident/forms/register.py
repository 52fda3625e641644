from dataclasses import replace
from typing import Any

from agencies.directory.models import Agency, Authority
from agencies.people.access import OPEN_INCIDENTS
from agencies.people.models import Person
from console.forms.catalog import Form
from console.forms.fields import ACCOUNT, NAME, POINT, REASON, ZONE, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import ACKNOWLEDGE
from core.rules.models import Advisory
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.reopening import Restorable, restorable_at
from incidents.base.restriction.models import NamedAccount
from incidents.operations.command.commanders.queries import latest_commanders
from mac.eoc.picture.queries import incidents_in_view
from mac.eoc.staffing.models import EocMember

LEAD_AGENCY = Field("agency", "Lead agency", lookup="agencies")
KIND = Field("kind", is_narrow=True)
LOCATION = Field("location", control="place", point=POINT)
PLACE_AND_DETAIL = [
    Field("origin", "Jurisdiction of origin", lookup="jurisdictions", is_extra=True),
    Field(
        "discipline",
        help="Agencies with authority for this discipline have jurisdiction.",
        is_extra=True,
    ),
    Field("description", is_extra=True),
]


def own_agency(viewer: Viewer, record: object) -> dict[str, Any]:
    mine = Agency.objects.filter(
        memberships__account=viewer.account,
        memberships__ended_at=None,
        memberships__is_pending=False,
    )
    return {"agency": mine.order_by("memberships__started_at").first()}


def is_eoc_staff(viewer: Viewer) -> bool:
    return EocMember.objects.current().filter(person__account=viewer.account).exists()


def default_lead_agency(viewer: Viewer, record: None) -> dict[str, Any]:
    """EOC staff whose agency has no authority open incidents for others, and choose the lead."""
    own = own_agency(viewer, record)
    authorities = Authority.objects.current().filter(agency=own["agency"])
    return own if not is_eoc_staff(viewer) or authorities.exists() else {}


def merge_targets(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    others = incidents_in_view(viewer).filter(id__in=viewer.scopes_with(roles.EDIT))
    newest = others.exclude(id=incident.id).order_by("-started_at")
    return [(each.id, f"{each.marked_name}, {each.number}") for each in newest]


def may_open(rights: Rights, record: None) -> bool:
    return rights.viewer.may_anywhere(OPEN_INCIDENTS) or is_eoc_staff(rights.viewer)


def may_name_lead(rights: Rights, incident: Incident) -> bool:
    return rights.may(roles.CHANGE_COMMAND if incident.agency_id else roles.ASSIGN_LEAD, incident)


def likely_commanders(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    """Offer the viewer and the last commanders."""
    people = [viewer.account.person_id, *(each.person_id for each in latest_commanders(incident))]
    active = Person.objects.filter(id__in=list(filter(None, people)), is_active=True)
    return [(each.id, each.name) for each in active]


def restorations(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    offers = restorable_at(incident).items()
    return [(what.value, f"{what.label}: {listed(records)}") for what, records in offers]


def restore_everything(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    offered = restorable_at(incident)
    person = None if Restorable.COMMAND in offered else viewer.account.person_id
    return {"restore": [each.value for each in offered], "person": person}


Form(
    "open-incident",
    "Open an incident",
    calls="incidents",
    offered_to=may_open,
    fields=[
        Field("name", "Incident name"),
        LEAD_AGENCY,
        KIND,
        Field("nature", "Real or exercise", is_narrow=True),
        LOCATION,
        *(
            replace(each, blank="The usual one for this kind")
            if each.name == "discipline"
            else each
            for each in PLACE_AND_DETAIL
        ),
        Field("is_restricted", "Restricted: visible only to people given access", is_extra=True),
    ],
    initial=default_lead_agency,
    initial_for=lambda record, given: {"discipline": None},
    button="Open an incident",
    then="/incidents/{id}/",
)
Form(
    "edit-incident",
    "Edit {record}",
    calls="incidents/edit",
    about=Incident,
    offered_to=roles.EDIT,
    intro="To change whether this is real or an exercise, use Amend instead.",
    fields=[
        NAME,
        Field("kind"),
        LOCATION,
        Field("started_at", "Started", is_past=True, required=True),
        ZONE,
        Field("complexity", "Complexity type", "From 5, the simplest, to 1."),
        *PLACE_AND_DETAIL,
    ],
    button="Save",
)
Form(
    "place-incident",
    "{record}: {label}",
    calls="incidents/edit",
    about=Incident,
    offered_to=roles.EDIT,
    replaces=["origin", "time_zone"],
    button="Place it",
)
Form(
    "move-incident",
    "Point of {record}",
    calls="incidents/edit",
    about=Incident,
    offered_to=roles.EDIT,
    replaces=["latitude", "longitude"],
    button="Move it there",
)
Form(
    "assign-lead",
    "Lead agency of {record}",
    calls="incidents/assign-lead",
    about=Incident,
    offered_to=may_name_lead,
    fields=[LEAD_AGENCY],
    replaces=["agency"],
    button="Assign the lead",
)
Form(
    "close-incident",
    "Close {record}",
    calls="incidents/close",
    about=Incident,
    offered_to=roles.CLOSE,
    intro=(
        "Command, positions and operational periods end when the incident closes. It can be "
        "reopened."
    ),
    preview="information/closing.html",
    fields=[Field("release_all", "Release all units (everyone who must agree has agreed)"), REASON],
    button="Close the incident",
    is_destructive=True,
)
Form(
    "merge-incident",
    "{record} is a duplicate",
    calls="incidents/merge",
    about=Incident,
    offered_to=roles.CLOSE,
    intro=(
        "Its commanders, staff, units, log, reports and releases move to the surviving incident. "
        "Its requests move too, and get new numbers. This cannot be undone."
    ),
    fields=[Field("into", "Surviving incident", options=merge_targets), REASON],
    button="Merge",
    is_destructive=True,
    then="/incidents/{id}/",
)
Form(
    "reopen-incident",
    "Reopen {record}",
    calls="incidents/reopen",
    about=Incident,
    offered_to=roles.REOPEN,
    fields=[
        REASON,
        Field("restore", "Bring back", control="choices", options=restorations, may_be_empty=True),
        Field(
            "person",
            "Who commands",
            "Choose someone if the last command is not coming back.",
            options=likely_commanders,
            blank="Nobody new",
        ),
    ],
    initial=restore_everything,
    button="Reopen",
)
Form(
    "restrict-incident",
    "Restrict {record}",
    calls="incidents/restrict",
    about=Incident,
    offered_to=roles.RESTRICT,
    intro=(
        "Only its commanders, its staff and the people you give access to will see it. The EOC "
        "will not. Its area command is told, and still approves critical resources. If it is in a "
        "complex, it leaves. If it is a complex, its incidents continue on their own."
    ),
    fields=[REASON],
    button="Restrict",
    is_destructive=True,
)
Form(
    "lift-restriction",
    "Lift the restriction on {record}",
    calls="incidents/lift-restriction",
    about=Incident,
    offered_to=roles.RESTRICT,
    intro="Every participating agency will see the incident and its full history.",
    fields=[REASON],
    button="Lift the restriction",
    is_destructive=True,
)
Form(
    "name-account",
    "Give someone access to {record}",
    calls="named-accounts",
    about=Incident,
    offered_to=roles.RESTRICT,
    fields=[
        ACCOUNT,
        Field("is_custodian", "Can also maintain the incident's record and give others access"),
    ],
    button="Give access",
)
Form(
    "unname-account",
    "Remove access for {record}",
    calls="named-accounts/end",
    about=NamedAccount,
    offered_to=roles.RESTRICT,
    fields=[REASON],
    button="Remove access",
    is_destructive=True,
)
Form(
    "acknowledge",
    "Acknowledge: {record}",
    calls="advisories/acknowledge",
    about=Advisory,
    offered_to=ACKNOWLEDGE,
    intro="The warning stays on the incident's page until its cause is resolved.",
    fields=[Field("reason", "Why it is not being resolved now", control="textarea")],
    button="Acknowledge",
)
