from agencies.people.access import APPOINT, CONVENE, conveners_of
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import MANAGE, RECORD_FOR_OTHERS, person_holder, role
from incidents.roles import watchers_of
from mac.eoc.models import Eoc, EocMember

SET_PRIORITIES = "set_priorities"

EOC_STAFF = role("eoc_staff", SET_PRIORITIES, CONVENE, RECORD_FOR_OTHERS)
EOC_MANAGER = role("eoc_manager", MANAGE, APPOINT, extends=EOC_STAFF)


@confers_access(Eoc, following=[Eoc, EocMember])
def staff(eoc: Eoc) -> Access:
    badges = [watchers_of(each) for each in eoc.jurisdictions.values_list("id", flat=True)]
    for member in eoc.members.current():
        holder = person_holder(member.person_id)
        yield Holds(holder, EOC_MANAGER if member.role == EocMember.Role.MANAGER else EOC_STAFF)
        for badge in [conveners_of(eoc.ref), *badges]:
            yield Wears(holder, badge)
