"""Which delegations bind whom.

A delegation binds one seat: the commander who holds it, their team, and those who work for them.
"""

from collections.abc import Collection, Sequence
from uuid import UUID

from django.utils import timezone

from agencies.people.access import DELEGATE
from areacommand.delegations.models import Delegation, delegations_around, delegations_to
from areacommand.mobilization.models import Mobilization, mobilizations_at
from areacommand.oversight.models import AreaCommand
from core.access.actor import Actor
from core.accounts.models import Account
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.commanders.seats import responsible_agencies


def begun_at(incident: Incident) -> list[Delegation]:
    return _begun(delegations_around(incident))


def binding_at_incident(
    actor: Actor, incident: Incident, held: list[Delegation], seat: Commander | None = None
) -> list[Delegation]:
    """Return those of the `held` delegations that bind the actor, or else the given seat."""
    if not held:
        return []
    seats = _Seats(incident, held)
    account = Account.objects.filter(person=seat.person_id).first() if seat else actor.account
    binding = seats.binding(seat) if seat else seats.binding_actor(actor)
    # The executives who delegated keep their own authority.
    is_delegator = account and any(
        Actor(account).may(roles.SET_OBJECTIVES, each) and Actor(account).belongs_to(each.agency)
        for each in binding
    )
    return [] if is_delegator else binding


def binding_at_area_command(
    actor: Actor, area_command: AreaCommand, incidents: Collection[Incident]
) -> list[Delegation]:
    """Return the area command's delegations that bind its staff in a matter of these incidents."""
    if not (held := _begun(delegations_to(area_command))):
        return []
    responsible = {agency.id for each in incidents for agency in responsible_agencies(each)}
    commanders = area_command.appointments.current().filter(position="area_commander")
    seated = set(commanders.values_list("agency", flat=True)) & responsible
    posts = area_command.appointments.current().filter(person=actor.person_id)
    own = seated.intersection(posts.values_list("agency", flat=True))
    # In a unified area command, a responsible agency's own people act for that agency alone.
    acting_for = own if own and area_command.is_unified else responsible
    binding = [each for each in held if each.agency_id in acting_for]
    if not actor.is_admin and any(actor.may(DELEGATE, each.agency) for each in binding):
        return []
    return binding


def _begun(delegations: Sequence[Delegation]) -> list[Delegation]:
    now = timezone.now()
    return [each for each in delegations if each.effective_at <= now]


class _Seats:
    """An incident's commanders, and the delegations and teams behind them."""

    def __init__(self, incident: Incident, held: list[Delegation]) -> None:
        self.incident, self.held = incident, held
        self.commanders = list(commanders_of(incident).select_related("agency", "person__agency"))
        self.teams = mobilizations_at(incident)

    def binding(self, seat: Commander) -> list[Delegation]:
        return [each for each in self.held if self._binds(each, seat)]

    def binding_actor(self, actor: Actor) -> list[Delegation]:
        person_id = self._acting_person(actor)
        if seat := self._seat_of(person_id):
            return self.binding(seat)
        if served := {each.delegation.agency_id for each in self._teams_with(person_id)}:
            return [each for each in self.held if each.agency_id in served]
        if not self.commanders:
            return [each for each in self.held if self._is_for_command(each)]
        # Staff and dispatchers work for their own agency's seat, or else for all of the seats.
        own = [each for each in self.commanders if actor.belongs_to(each.agency)] or [
            each for each in self.commanders if actor.belongs_to(each.person.agency)
        ]
        by_seat = [self.binding(each) for each in own or self.commanders]
        return [each for seat in by_seat for each in seat] if all(by_seat) else []

    def _acting_person(self, actor: Actor) -> UUID | None:
        """Only someone with no seat or team of their own can act with another's authority."""
        return actor.person_id if self._has_part(actor.person_id) else self._principal(actor)

    def _principal(self, actor: Actor) -> UUID | None:
        person_id = actor.responsible_person_id
        return person_id if self._has_part(person_id) else None

    def _has_part(self, person_id: UUID | None) -> bool:
        return bool(self._seat_of(person_id) or self._teams_with(person_id))

    def _seat_of(self, person_id: UUID | None) -> Commander | None:
        return next((each for each in self.commanders if each.person_id == person_id), None)

    def _teams_with(self, person_id: UUID | None) -> list[Mobilization]:
        return [each for each in self.teams if person_id in each.person_ids]

    def _teams_under(self, delegation: Delegation) -> list[Mobilization]:
        return [each for each in self.teams if each.delegation.agency_id == delegation.agency_id]

    def _is_for_command(self, delegation: Delegation) -> bool:
        teams = self._teams_under(delegation)
        return not teams or any(each.takes_command for each in teams)

    def _binds(self, delegation: Delegation, seat: Commander) -> bool:
        if seat.agency_id == delegation.agency_id:
            # Once a team has the delegation, the agency's own commander has the agency's authority.
            teams = self._teams_under(delegation)
            return not teams or any(seat.person_id in each.person_ids for each in teams)
        if any(each.agency_id == delegation.agency_id for each in self.commanders):
            return False
        # A commander whose own agency is not responsible here acts on the delegation alone.
        return self._is_for_command(delegation) and seat.agency not in responsible_agencies(
            self.incident
        )
