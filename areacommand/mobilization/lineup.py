"""Works out who would fill each position if a team were sent now."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from agencies.positions.catalog import POSITIONS, Position
from agencies.positions.models import Qualification
from agencies.teams.models import Team, TeamMember
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn

Standing = TeamMember.Standing


@dataclass(frozen=True)
class Candidate:
    member: TeamMember
    qualification: Qualification | None
    # Why the member cannot go. Blank if they can.
    obstacle: str


@dataclass
class PositionSlot:
    position: Position
    candidates: list[Candidate] = field(default_factory=list)

    @property
    def holder(self) -> TeamMember | None:
        """The primary, or else the first alternate who can go."""
        return next((each for each in self._available if each.standing != Standing.TRAINEE), None)

    @property
    def trainees(self) -> list[TeamMember]:
        return [
            each for each in self._available if each.standing == Standing.TRAINEE and self.holder
        ]

    @property
    def _available(self) -> list[TeamMember]:
        return [each.member for each in self.candidates if not each.obstacle]


def line_up(team: Team, now: datetime, going_to: Incident | None = None) -> list[PositionSlot]:
    members = list(team.members.current().select_related("person", "agency").order_by("created_at"))
    members.sort(key=lambda each: Standing.values.index(each.standing))
    people = [each.person_id for each in members]
    busy = _at_other_incidents(people, going_to)
    records = Qualification.objects.filter(person__in=people).order_by("created_at")
    latest = {(each.person_id, each.position): each for each in records}
    places = {code: PositionSlot(position) for code, position in POSITIONS.items()}
    for member in members:
        held = latest.get((member.person_id, member.position))
        has_lapsed = held and (held.ended_at or (held.expires_at and held.expires_at <= now))
        obstacles = {
            "not available": not (member.is_available and member.person.is_active),
            "qualification has lapsed": has_lapsed and member.standing != Standing.TRAINEE,
            "at an incident": member.person_id in busy,
        }
        obstacle = next((why for why, applies in obstacles.items() if applies), "")
        places[member.position].candidates.append(Candidate(member, held, obstacle))
    return [place for place in places.values() if place.candidates]


def _at_other_incidents(people: list[UUID], going_to: Incident | None) -> set[UUID | None]:
    commitments: list[QuerySet[Any]] = [
        CheckIn.objects.filter(COMMITTED),
        Commander.objects.current(),
        Representative.objects.filter(checked_out_at=None),
    ]
    return {
        person_id
        for each in commitments
        for person_id, incident_id in each.filter(
            competing_with(going_to), person__in=people
        ).values_list("person", "incident")
        if going_to is None or incident_id != going_to.id
    }
