from agencies.people.vacancies import open_vacancies
from agencies.teams.models import Team, TeamMember
from core.rules.advisories import Finding, Findings, advisory
from core.rules.models import Advisory


@advisory(
    "Someone on a team's roster left their agency. The warning stays "
    "until they are replaced or someone acknowledges it.",
    code="team_position_vacated",
    within=Team,
    following=[TeamMember, Advisory],
)
def team_position_vacated(team: Team) -> Findings:
    for post in open_vacancies(team.members.all(), "position", "standing"):
        title = f"{post.standing} {post.get_position_display().lower()}"
        yield Finding(post, f"{post} is no longer {title}, and has not been replaced.")
