from agencies.directory.models import Agency, Authority
from agencies.inventory.models import CrewMember, Resource
from agencies.invitations.models import Invitation
from agencies.people.access import DISPATCH
from agencies.people.models import Membership, Person
from agencies.positions.models import Qualification
from console.forms.catalog import Form, administrators
from console.forms.fields import ACCOUNT, NAME, POINT, REASON, ZONE, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import MANAGE
from mac.eoc.standing.queries import eocs_staffed_by

AGENCY = [
    NAME,
    Field("code", "Short code", is_narrow=True),
    Field("kind", is_narrow=True),
    Field("state"),
    ZONE,
]
ROLE = Field(
    "role",
    help=(
        "A dispatcher keeps the records of the agency's incidents. An executive delegates the "
        "agency's authority. An administrator does both, and manages the agency."
    ),
)
PERSON = [
    NAME,
    Field("rank", "Rank or title", is_narrow=True),
    Field("grade", blank="Not specified", is_narrow=True),
    Field("phone", is_narrow=True),
    Field("email", is_narrow=True),
    Field("external_id", "Badge or employee number", is_extra=True),
]
UNIT = [
    Field("name", "Call sign"),
    Field("kind"),
    Field("type", help="Type 1 is the most capable.", is_narrow=True),
    Field("personnel", "People", is_narrow=True),
    Field("is_in_service", "In service"),
    Field("is_exercise_only", "For exercises only", is_extra=True),
    Field("latitude", "Station", "Travel times start here.", control="place", point=POINT),
    Field("rested_at", "Cannot leave before", is_extra=True),
    Field("works_until", "Last work day", is_extra=True),
]


def staffed_eocs(viewer: Viewer, record: object) -> list[tuple[object, str]]:
    """Offer a choice only if there is one to make."""
    eocs = eocs_staffed_by(viewer).filter(department=None)
    return [(each.id, each.name) for each in eocs] if len(eocs) > 1 else []


def standing_roles(viewer: Viewer, record: object) -> list[tuple[object, str]]:
    may_give = eocs_staffed_by(viewer).filter(department=None).exists()
    return [*Invitation.StandingRole.choices] if may_give else []


STANDING_ROLE = [
    Field(
        "standing_role",
        help="It works at every incident that the EOC sees, with no appointment.",
        options=standing_roles,
        blank="None",
    ),
    Field("eoc", "EOC of the standing role", options=staffed_eocs),
]
INVITATION_INTRO = "You will get a link to send to them. It works once, and expires in 7 days."


def _is_own_offer(rights: Rights, membership: Membership) -> bool:
    return membership.is_pending and membership.account_id == rights.viewer.account.id


def roster(viewer: Viewer, unit: Resource) -> list[tuple[object, str]]:
    return list(
        unit.agency.people.filter(is_active=True).order_by("name").values_list("id", "name")
    )


Form(
    "create-agency",
    "Add an agency",
    calls="agencies",
    offered_to=administrators,
    fields=AGENCY,
    button="Add an agency",
    then="/agencies/{id}/",
)
Form(
    "edit-agency",
    "Edit {record}",
    calls="agencies/edit",
    about=Agency,
    offered_to=MANAGE,
    fields=[
        *AGENCY,
        Field("is_provisional", "Added at an incident, and not yet verified"),
        Field("requires_second_factor", "Members must use two-factor authentication"),
    ],
    button="Save",
)
Form(
    "invite",
    "Invite someone to {record}",
    calls="invitations",
    about=Agency,
    offered_to=MANAGE,
    intro=f"{INVITATION_INTRO} For someone already on the roster, use Invite beside their name.",
    fields=[Field("name", "Their name", required=True), ROLE, *STANDING_ROLE],
    button="Invite someone",
    reveals="/join/{secret}/",
)
Form(
    "invite-person",
    "Invite {record}",
    calls="invitations",
    about=Person,
    offered_to=MANAGE,
    intro=f"{INVITATION_INTRO} Whoever opens it gets this person's positions, "
    "so send it only to them.",
    fields=[ROLE, *STANDING_ROLE],
    fixed=lambda person: {"agency": person.agency_id},
    button="Invite",
    reveals="/join/{secret}/",
)
Form(
    "revoke-invitation",
    "Withdraw: {record}",
    calls="invitations/revoke",
    about=Invitation,
    offered_to=MANAGE,
    intro="The invitation link stops working immediately.",
    button="Withdraw",
)
Form(
    "add-member",
    "Add an existing account to {record}",
    calls="memberships",
    about=Agency,
    offered_to=MANAGE,
    intro=(
        "They join when they accept the offer on their home page. If a MACS administrator adds "
        "them, they join at once."
    ),
    fields=[ACCOUNT, ROLE],
    button="Add an account",
)
Form(
    "accept-membership",
    "{record}",
    calls="memberships/accept",
    about=Membership,
    offered_to=_is_own_offer,
    button="Join",
    then="/",
)
Form(
    "decline-membership",
    "{record}",
    calls="memberships/decline",
    about=Membership,
    offered_to=_is_own_offer,
    button="Decline",
    then="/",
)
Form(
    "change-role",
    "{record}",
    calls="memberships/edit",
    about=Membership,
    offered_to=MANAGE,
    fields=[ROLE],
    button="Change role",
)
Form(
    "end-membership",
    "End: {record}",
    calls="memberships/end",
    about=Membership,
    offered_to=MANAGE,
    intro=(
        "This ends the command and other positions that a member holds for this agency. If they "
        "belong to no other agency, it also revokes their tokens, links and webhooks."
    ),
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "add-person",
    "Add to the roster of {record}",
    calls="people",
    about=Agency,
    offered_to=DISPATCH,
    intro="Someone on the roster can hold positions without an account.",
    fields=PERSON,
    button="Add a person",
)
Form(
    "edit-person",
    "Edit {record}",
    calls="people/edit",
    about=Person,
    offered_to=DISPATCH,
    fields=[
        *PERSON,
        Field(
            "is_active",
            "Still with the agency",
            "Turning this off ends their membership, and their positions for this agency.",
        ),
    ],
    button="Save",
)
Form(
    "add-resource",
    "Add to the inventory of {record}",
    calls="resources",
    about=Agency,
    offered_to=DISPATCH,
    fields=UNIT,
    button="Add a unit",
)
Form(
    "edit-resource",
    "Edit {record}",
    calls="resources/edit",
    about=Resource,
    offered_to=DISPATCH,
    fields=UNIT,
    button="Save",
)
Form(
    "join-crew",
    "Add to the crew of {record}",
    calls="crew-members",
    about=Resource,
    offered_to=DISPATCH,
    fields=[Field("person", options=roster, required=True), Field("is_leader", "Leads the crew")],
    button="Add to the crew",
)
Form(
    "leave-crew",
    "Remove {record} from the crew",
    calls="crew-members/end",
    about=CrewMember,
    offered_to=DISPATCH,
    button="Remove",
)
Form(
    "qualify",
    "Qualification of {record}",
    calls="qualifications",
    about=Person,
    offered_to=DISPATCH,
    fields=[
        Field("position"),
        Field("expires_at", "Expires", "Leave blank if it does not expire."),
    ],
    button="Add a qualification",
)
Form(
    "withdraw-qualification",
    "Withdraw: {record}",
    calls="qualifications/end",
    about=Qualification,
    offered_to=DISPATCH,
    fields=[REASON],
    button="Withdraw",
    is_destructive=True,
)
Form(
    "grant-authority",
    "Give {record} authority",
    calls="authorities",
    about=Agency,
    offered_to=administrators,
    intro="The agency will participate in that discipline's incidents in the jurisdiction.",
    fields=[Field("jurisdiction", lookup="jurisdictions"), Field("discipline")],
    button="Give authority",
)
Form(
    "allow-publishing",
    "Allow {record} to publish",
    calls="agencies/allow-publishing",
    about=Agency,
    offered_to=administrators,
    intro=(
        "The agency can then publish releases without having authority. Its alerts and evacuations "
        "still need approval from someone with authority in their area."
    ),
    button="Allow publishing",
)
Form(
    "disallow-publishing",
    "Stop allowing {record} to publish",
    calls="agencies/disallow-publishing",
    about=Agency,
    offered_to=administrators,
    intro="The agency can then publish only while it has authority in a jurisdiction.",
    button="Stop allowing",
)
Form(
    "end-authority",
    "End the authority of {record}",
    calls="authorities/end",
    about=Authority,
    offered_to=administrators,
    fields=[REASON],
    button="End",
    is_destructive=True,
)
