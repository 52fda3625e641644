from agencies.people.access import APPOINT, CONVENE, conveners_of
from agencies.people.models import Membership
from areacommand.centers.access import (
    ALLOCATE,
    CENTER_STAFF,
    CENTER_VISITOR,
    DECIDE_POLICY,
    SET_PRIORITIES,
)
from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access
from core.access.roles import MANAGE, account_holder, person_holder, role
from core.records import Ref
from incidents.base.roles import (
    CLOSE_ROADS,
    liaison_badge,
    member_badge,
    staff_badge,
    watcher_badge,
)
from mac.eoc.staffing.models import Eoc, EocMember
from mac.information.authority.access import manager_badge
from mac.information.jic.access import information_officers_of

STAFF_SHIFTS = "staff_shifts"
TAKE_SEAT = "take_a_seat"
WRITE_LOG = "keep_the_log"

MAC_GROUP = role("mac_group", DECIDE_POLICY, SET_PRIORITIES, extends=CENTER_VISITOR)
# The standing PIO and liaison officer work in the room, unlike a visitor from another EOC.
EOC_OFFICER = role("eoc_officer", TAKE_SEAT, WRITE_LOG, extends=CENTER_VISITOR)
EOC_STAFF = role(
    "eoc_staff",
    ALLOCATE,
    CLOSE_ROADS,
    CONVENE,
    SET_PRIORITIES,
    STAFF_SHIFTS,
    TAKE_SEAT,
    WRITE_LOG,
    extends=CENTER_STAFF,
)
EOC_MANAGER = role("eoc_manager", MANAGE, APPOINT, DECIDE_POLICY, extends=EOC_STAFF)


@grants_access(Eoc, following=[Eoc, EocMember])
def staff(eoc: Eoc) -> Access:
    covered = list(eoc.jurisdictions.values_list("id", flat=True))
    watching = [member_badge(eoc.ref), *map(watcher_badge, covered)]
    staffing = [conveners_of(eoc.ref), staff_badge(eoc.ref)]
    given = {
        EocMember.Role.MANAGER: (EOC_MANAGER, [*staffing, *map(manager_badge, covered)]),
        EocMember.Role.STAFF: (EOC_STAFF, staffing),
        EocMember.Role.PIO: (EOC_OFFICER, [information_officers_of(eoc.ref)]),
        EocMember.Role.LIAISON_OFFICER: (EOC_OFFICER, [*map(liaison_badge, covered)]),
    }
    for member in eoc.members.current():
        holder = person_holder(member.person_id)
        held, badges = given[EocMember.Role(member.role)]
        yield RoleGrant(holder, held)
        yield from (BadgeGrant(holder, badge) for badge in [*badges, *watching])
    executives = Membership.objects.current().filter(role=Membership.Role.EXECUTIVE)
    for account_id in executives.filter(agency__in=eoc.agencies.all()).values_list(
        "account", flat=True
    ):
        yield RoleGrant(account_holder(account_id), MAC_GROUP)
        for badge in watching:
            yield BadgeGrant(account_holder(account_id), badge)
    for below in eoc.children.all():
        yield RoleGrant(staff_badge(below.ref), CENTER_VISITOR)
    if eoc.department_id and eoc.parent:
        yield RoleGrant(conveners_of(Ref("agency", eoc.department_id)), EOC_MANAGER)
        yield RoleGrant(staff_badge(eoc.parent.ref), CENTER_VISITOR)
