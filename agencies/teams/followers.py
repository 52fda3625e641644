from agencies.people.posts import ends_on_leaving, responsible
from agencies.people.vacancies import vacate
from agencies.teams.models import TeamMember


@ends_on_leaving(TeamMember, agencies=lambda member: responsible(member.team.agency_id))
def remove_from_team(member: TeamMember, reason: str) -> None:
    vacate(member, f"{member} left {member.team}", reason)
