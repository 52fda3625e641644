from agencies.teams.models import Team
from areacommand.mobilization.models import Mobilization
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.rules.catalog import refusal
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident


@refusal(
    "A team can be mobilized only if it is available, has an incident commander, and is not at "
    "another incident.",
    code="team_unavailable",
)
def require_team_available(
    actor: Actor, team: Team, *, has_commander: bool, incident: Incident | None = None
) -> Problem | None:
    if away := Mobilization.objects.current().filter(competing_with(incident), team=team).first():
        why = f"is at {away.incident if actor.may_see(away) else 'another incident'}"
    elif not team.is_available:
        why = "is not available"
    elif not has_commander:
        why = "has no incident commander who can go"
    else:
        return None
    return Conflict(f"{team} {why}.", field="team", next_step="Choose another team.")
