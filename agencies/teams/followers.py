from agencies.people.posts import ends_on_leaving, responsible
from agencies.teams.actions import remove_from_roster
from agencies.teams.models import TeamMember
from core.access.actor import MACS


@ends_on_leaving(TeamMember, agencies=lambda member: responsible(member.team.agency_id))
def remove_from_team(member: TeamMember, reason: str) -> None:
    remove_from_roster(actor=MACS, team_member=member, reason=reason)
