from agencies.people.access import APPOINT, CONVENE, conveners_of
from agencies.people.models import Membership
from areacommand.centres.access import (
    ALLOCATE,
    CENTRE_STAFF,
    CENTRE_VISITOR,
    DECIDE_POLICY,
    SET_PRIORITIES,
)
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import MANAGE, account_holder, person_holder, role
from core.records import Ref
from incidents.roles import staff_of, watchers_of
from mac.eoc.models import Eoc, EocMember

STAFF_SHIFTS = "staff_shifts"

MAC_GROUP = role("mac_group", DECIDE_POLICY, SET_PRIORITIES, extends=CENTRE_VISITOR)
EOC_STAFF = role("eoc_staff", ALLOCATE, CONVENE, SET_PRIORITIES, STAFF_SHIFTS, extends=CENTRE_STAFF)
EOC_MANAGER = role("eoc_manager", MANAGE, APPOINT, DECIDE_POLICY, extends=EOC_STAFF)


@confers_access(Eoc, following=[Eoc, EocMember])
def staff(eoc: Eoc) -> Access:
    watching = [watchers_of(each) for each in eoc.jurisdictions.values_list("id", flat=True)]
    for member in eoc.members.current():
        holder = person_holder(member.person_id)
        yield Holds(holder, EOC_MANAGER if member.role == EocMember.Role.MANAGER else EOC_STAFF)
        for badge in [conveners_of(eoc.ref), staff_of(eoc.ref), *watching]:
            yield Wears(holder, badge)
    executives = Membership.objects.current().filter(role=Membership.Role.EXECUTIVE)
    for account_id in executives.filter(agency__in=eoc.agencies.all()).values_list(
        "account", flat=True
    ):
        yield Holds(account_holder(account_id), MAC_GROUP)
        for badge in watching:
            yield Wears(account_holder(account_id), badge)
    for below in eoc.children.all():
        yield Holds(staff_of(below.ref), CENTRE_VISITOR)
    if eoc.department_id and eoc.parent:
        yield Holds(conveners_of(Ref("agency", eoc.department_id)), EOC_MANAGER)
        yield Holds(staff_of(eoc.parent.ref), CENTRE_VISITOR)
