from agencies.people.access import APPOINT, dispatchers_of, members_of
from agencies.teams.models import Team, TeamMember
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import ACKNOWLEDGE, MANAGE, person_holder, role
from core.records import Ref

TEAM_MEMBER = role("team_member")
TEAM_COORDINATOR = role("team_coordinator", MANAGE, APPOINT, ACKNOWLEDGE)


@grants_access(Team, following=[Team, TeamMember])
def sponsor_and_members(team: Team) -> Access:
    sponsor = Ref("agency", team.agency_id)
    yield RoleGrant(dispatchers_of(sponsor), TEAM_COORDINATOR)
    yield RoleGrant(members_of(sponsor), TEAM_MEMBER)
    for person_id in team.members.current().values_list("person", flat=True):
        yield RoleGrant(person_holder(person_id), TEAM_MEMBER)
