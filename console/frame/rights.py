from collections.abc import Iterable
from functools import cached_property
from uuid import UUID

from agencies.people.access import DISPATCH, OPEN_INCIDENTS
from core.access.policy import Grants, Viewer, grants_in
from core.records import Record, Ref
from incidents.operations.organization.chart.models import Appointment, Element
from mac.information.evacuation.access import KEEP_ZONES


class Rights:
    """Permission checks for one request. Each scope's grants are read only once."""

    def __init__(self, viewer: Viewer) -> None:
        self.viewer = viewer
        self._grants: dict[UUID, Grants] = {}

    @cached_property
    def elements_led(self) -> set[UUID | None]:
        appointments = Appointment.objects.current().filter(person__account=self.viewer.account)
        return set(appointments.exclude(element=None).values_list("element", flat=True))

    @cached_property
    def positions(self) -> set[tuple[UUID, str]]:
        appointments = Appointment.objects.current().filter(person__account=self.viewer.account)
        return set(appointments.values_list("incident", "position"))

    def supervises(self, element: Element | None) -> bool:
        if element is None or not self.elements_led:
            return False
        return any(each.id in self.elements_led for each in element.lineage)

    @cached_property
    def dispatches_somewhere(self) -> bool:
        return self.viewer.scopes_with(DISPATCH).exists()

    @cached_property
    def keeps_zones(self) -> bool:
        return self.viewer.may_anywhere(KEEP_ZONES)

    @cached_property
    def has_an_agency(self) -> bool:
        return self.viewer.scopes_with(OPEN_INCIDENTS).exists()

    def load(self, records: Iterable[Record]) -> None:
        """Read the grants for a whole list in one query."""
        self._load({record.scope.id for record in records})

    def may(self, right: str, record: Record) -> bool:
        return self.may_in(right, record.scope)

    def may_in(self, right: str, scope: Ref) -> bool:
        self._load({scope.id})
        return self.viewer.may(right, scope, self._grants[scope.id])

    def roles_in(self, scope: Ref) -> set[str]:
        self._load({scope.id})
        return {role for holder, role in self._grants[scope.id] if holder in self.viewer.holders}

    def _load(self, scope_ids: set[UUID]) -> None:
        if wanted := scope_ids - self._grants.keys():
            found = grants_in(wanted)
            self._grants |= {scope_id: found[scope_id] for scope_id in wanted}


class NoRights(Rights):
    """For replay pages, which offer no actions."""

    def may_in(self, right: str, scope: Ref) -> bool:
        return False
