"""Whose seat a commander holds.

A seat belongs to an agency. It is usually the commander's own, but a team commands for the agency
that delegated to it.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from uuid import UUID

from agencies.directory.models import Agency, Authority
from agencies.jurisdictions.queries import lineage
from agencies.people.models import Person
from agencies.positions.catalog import COMMANDER
from core.prepared import fetch
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.organization.chart.models import Appointment, staff_of


@dataclass(frozen=True)
class DelegatedSeat:
    agency: Agency
    # The people who can hold the seat for that agency, whoever employs them.
    team: Collection[UUID]


SeatFinder = Callable[[Incident], Iterable[DelegatedSeat]]
_finders: list[SeatFinder] = []


def finds_delegated_seats(finder: SeatFinder) -> SeatFinder:
    """Register a function that lists the teams at an incident, which a higher package keeps."""
    _finders.append(finder)
    return finder


def agency_represented(incident: Incident, person: Person) -> Agency:
    """Return the agency for which this person would hold command."""
    served = [each.agency for each in _delegated_seats(incident) if person.id in each.team]
    is_guest = served and person.agency not in responsible_agencies(incident)
    return served[0] if is_guest else person.agency


def is_on_team_of(commander: Commander, person_id: UUID | None) -> bool:
    """Return whether the person is on the team that holds the commander's seat."""
    return any(person_id in each.team for each in _teams_of(commander))


def agency_succeeded_for(commander: Commander, successor: Person) -> Agency:
    """Return the agency for which a successor takes this commander's seat.

    A team's commander can also hand the seat to a colleague or a deputy from outside the team.
    """
    incident = commander.incident
    if successor.agency_id == commander.agency_id or is_on_team_of(commander, successor.id):
        return commander.agency
    if any(_teams_of(commander)) and successor.agency not in responsible_agencies(incident):
        is_colleague = successor.agency_id == commander.person.agency_id
        if is_colleague or deputy_posts(incident, successor.id):
            return commander.agency
    return agency_represented(incident, successor)


def deputy_posts(incident: Incident, person_id: UUID) -> list[Appointment]:
    return fetch(
        lambda i, p: staff_of(i).filter(position=COMMANDER, capacity="deputy", person=p),
        incident,
        person_id,
    )


def agencies_with_any_authority(incident: Incident) -> set[UUID]:
    """Return the agencies that have authority, in any discipline, where the incident is."""
    places = {place for each in stored_jurisdictions(incident) for place in lineage(each)}
    held = Authority.objects.current().filter(jurisdiction__in=places)
    return set(held.values_list("agency", flat=True))


def responsible_agencies(incident: Incident) -> list[Agency]:
    """Return the jurisdictional agencies, except a neighbor that only opened the incident.

    The lead agency is always listed as jurisdictional, even in another agency's territory.
    """
    listed = jurisdictional_agencies(incident)
    if len(listed) < 2:
        return listed
    with_authority = agencies_with_any_authority(incident)
    if incident.agency_id in with_authority or with_authority.isdisjoint(e.id for e in listed):
        return listed
    return [each for each in listed if each.id != incident.agency_id]


def _delegated_seats(incident: Incident) -> Iterator[DelegatedSeat]:
    for finder in _finders:
        yield from finder(incident)


def _teams_of(commander: Commander) -> Iterator[DelegatedSeat]:
    for each in _delegated_seats(commander.incident):
        if each.agency.id == commander.agency_id and commander.person_id in each.team:
            yield each
