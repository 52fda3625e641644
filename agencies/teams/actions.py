from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import APPOINT, DISPATCH
from agencies.people.actions import identify_person
from agencies.people.models import Person
from agencies.teams.models import Team, TeamMember
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW


@action
def form_team(*, actor: Actor, agency: Agency, **details: Any) -> Team:
    """Form an incident management team, which your agency sponsors."""
    actor.authorize(DISPATCH, agency)
    team = Team(agency=agency, **details)
    _check_rotation(team)
    return writing.save(actor, team, "created", f"{team} formed by {agency}")


@action
def update_team(*, actor: Actor, team: Team, **changes: Any) -> Team:
    """Edit a team, its rotation or its availability."""
    actor.authorize(MANAGE, team)
    _check_rotation(writing.amend(actor, team, changes))
    return team


@action
def add_to_roster(
    *,
    actor: Actor,
    team: Team,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    **details: Any,
) -> TeamMember:
    """Add someone from any agency to the roster, as a position's primary, alternate or trainee."""
    actor.authorize(APPOINT, team)
    person = identify_person(actor, person, name, agency or team.agency)
    member = TeamMember.of(person, team=team, **details)
    _ensure_position_is_free(member, member.standing)
    title = member.get_position_display().lower()
    return writing.start(actor, member, f"{person} joined {team}: {title}, {member.standing}")


@action
def update_member(*, actor: Actor, team_member: TeamMember, **changes: Any) -> TeamMember:
    """Change a member's standing or availability. Members can set their own availability."""
    is_own_availability = team_member.person_id == actor.person_id and "standing" not in changes
    actor.authorize(VIEW if is_own_availability else APPOINT, team_member)
    writing.ensure_current(team_member)
    _ensure_position_is_free(team_member, changes.get("standing", team_member.standing))
    return writing.amend(actor, team_member, changes)


@action
def remove_from_roster(*, actor: Actor, team_member: TeamMember, reason: str = "") -> TeamMember:
    """Remove someone from the roster."""
    actor.authorize(APPOINT, team_member)
    return writing.end(actor, team_member, f"{team_member} left {team_member.team}", reason=reason)


def _check_rotation(team: Team) -> None:
    if team.on_call_days > team.rotation_days:
        raise Invalid(
            "The on-call period cannot be longer than the rotation.", field="on_call_days"
        )


def _ensure_position_is_free(member: TeamMember, standing: str) -> None:
    for other in (
        member.team.members.current().filter(position=member.position).exclude(pk=member.pk)
    ):
        if other.person_id == member.person_id:
            raise Conflict(
                f"{other} is already listed for that position.",
                code="already_exists",
                field="person",
            )
        if other.standing == standing == TeamMember.Standing.PRIMARY:
            raise Conflict(
                f"{other} is already the primary.",
                code="position_filled",
                field="standing",
                next_step="Add an alternate or a trainee.",
            )
