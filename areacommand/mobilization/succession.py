"""Who holds a team's seat, and who can succeed to it."""

from collections.abc import Iterator

from django.db.models import QuerySet

from agencies.positions.catalog import COMMANDER
from areacommand.mobilization.models import Mobilization, mobilizations_at
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.commanders.seats import (
    DelegatedSeat,
    finds_delegated_seats,
    responsible_agencies,
)
from incidents.operations.organization.chart.models import Appointment, staff_of


def seat_of(mobilization: Mobilization) -> Commander | None:
    """Return the member of the team who has command, if one does."""
    incident = mobilization.incident
    for each in commanders_of(incident).filter(person__in=mobilization.people):
        is_for_delegator = each.agency_id == mobilization.delegation.agency_id
        if is_for_delegator or each.agency not in responsible_agencies(incident):
            return each
    return None


def is_partner(actor: Actor, mobilization: Mobilization) -> bool:
    """Return whether the actor works for another seat in a unified command."""
    agency = mobilization.delegation.agency
    is_own = actor.person_id in mobilization.person_ids or actor.belongs_to(agency)
    return not is_own and commanders_of(mobilization.incident).count() > 1


def deputies_of(mobilization: Mobilization, incident: Incident) -> QuerySet[Appointment]:
    """Return the deputy commanders who come from the team's agency, or from its commander's."""
    team = mobilization.team
    leaders = team.members.current().filter(position=COMMANDER)
    employers = {team.agency_id}.union(leaders.values_list("agency", flat=True))
    return staff_of(incident).filter(position=COMMANDER, capacity="deputy", agency__in=employers)


@finds_delegated_seats
def seats_of_teams(incident: Incident) -> Iterator[DelegatedSeat]:
    """A team is those who came with it, its roster, and deputies from its commander's agency."""
    for each in mobilizations_at(incident):
        roster, deputies = each.team.members.current(), deputies_of(each, incident)
        others = [*roster.values_list("person"), *deputies.values_list("person")]
        yield DelegatedSeat(each.delegation.agency, each.person_ids.union(*others))


@follows(Commander)
def add_successor_to_team(commander: Commander) -> None:
    """Whoever takes over a team's seat is bound by its delegation, and leaves with the team."""
    if commander.ended_at:
        return
    for each in mobilizations_at(commander.incident):
        if _has_succeeded(each, commander):
            lock(each)
            writing.amend(MACS, each, {"people": sorted([*each.people, str(commander.person_id)])})


def _has_succeeded(mobilization: Mobilization, commander: Commander) -> bool:
    agency_id = mobilization.delegation.agency_id
    if commander.agency_id != agency_id or commander.person_id in mobilization.person_ids:
        return False
    return mobilization.takes_command and commander.person.agency_id != agency_id
