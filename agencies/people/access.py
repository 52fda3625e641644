from agencies.directory.models import Agency
from agencies.people.models import Membership, Person
from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access, refresh_access
from core.access.roles import (
    ACKNOWLEDGE,
    DEPARTED,
    MANAGE,
    RECORD_FOR_OTHERS,
    account_holder,
    badge,
    person_holder,
    role,
)
from core.accounts import second_factor
from core.journal.following import follows
from core.prepared import fetch
from core.records import Ref

OPEN_INCIDENTS = "open_incidents"
DISPATCH = "dispatch"
# The right to fill positions, in any kind of scope. Anyone who has it can look up people.
APPOINT = "appoint"
# The right to set up an area command or a joint information center.
CONVENE = "convene"
# The right to sign a delegation of authority, in an agency or an area command.
DELEGATE = "delegate_authority"

AGENCY_MEMBER = role("agency_member", OPEN_INCIDENTS)
AGENCY_DISPATCHER = role(
    "agency_dispatcher", DISPATCH, ACKNOWLEDGE, RECORD_FOR_OTHERS, extends=AGENCY_MEMBER
)
AGENCY_EXECUTIVE = role("agency_executive", DELEGATE, APPOINT, CONVENE, extends=AGENCY_MEMBER)
AGENCY_ADMINISTRATOR = role(
    "agency_administrator", MANAGE, *AGENCY_EXECUTIVE.rights, extends=AGENCY_DISPATCHER
)
ROLES = {
    Membership.Role.MEMBER: AGENCY_MEMBER,
    Membership.Role.DISPATCHER: AGENCY_DISPATCHER,
    Membership.Role.EXECUTIVE: AGENCY_EXECUTIVE,
    Membership.Role.ADMINISTRATOR: AGENCY_ADMINISTRATOR,
}


def members_of(agency: Ref) -> str:
    return badge(agency, "member")


def dispatchers_of(agency: Ref) -> str:
    return badge(agency, "dispatcher")


def executives_of(agency: Ref) -> str:
    return badge(agency, "executive")


def conveners_of(scope: Ref) -> str:
    return badge(scope, "convener")


@grants_access(Agency, following=[Membership])
def members(agency: Agency) -> Access:
    for membership in fetch(lambda each: Membership.current_in(each), agency):
        holder = account_holder(membership.account_id)
        held = ROLES[Membership.Role(membership.role)]
        yield RoleGrant(holder, held)
        yield BadgeGrant(holder, members_of(agency.ref))
        if DISPATCH in held.rights:
            yield BadgeGrant(holder, dispatchers_of(agency.ref))
        if DELEGATE in held.rights:
            yield BadgeGrant(holder, executives_of(agency.ref))
        if CONVENE in held.rights:
            yield BadgeGrant(holder, conveners_of(agency.ref))
        if agency.requires_second_factor:
            yield BadgeGrant(holder, second_factor.REQUIRED)


def _is_new_and_active(person: Person) -> bool:
    return person.revision == 1 and person.is_active


@grants_access(Agency, following=[Person], unless=_is_new_and_active)
def departed_people(agency: Agency) -> Access:
    """Withhold whatever still names a person who has left, such as a crew list or a task."""
    for person_id in fetch(
        lambda each: Person.objects.filter(agency=each, is_active=False).values_list(
            "id", flat=True
        ),
        agency,
    ):
        yield BadgeGrant(person_holder(person_id), DEPARTED)


@follows(Agency)
def apply_sign_in_policy(agency: Agency) -> None:
    # Skip a new agency. It has no members yet, and an import can create thousands of agencies.
    if agency.revision > 1:
        refresh_access(agency)
