from collections.abc import Iterable
from functools import cached_property
from uuid import UUID

from core.access.policy import Grants, Viewer, grants_in
from core.records import Record
from incidents.organization.models import Appointment, Element


class Rights:
    """The policy's answers for one request, with each scope's grants read once."""

    def __init__(self, viewer: Viewer) -> None:
        self.viewer = viewer
        self._grants: dict[UUID, Grants] = {}

    @cached_property
    def elements_led(self) -> set[UUID | None]:
        posts = Appointment.objects.current().filter(person__account=self.viewer.account)
        return set(posts.exclude(element=None).values_list("element", flat=True))

    def supervises(self, element: Element | None) -> bool:
        if element is None or not self.elements_led:
            return False
        return any(each.id in self.elements_led for each in element.lineage)

    def load(self, records: Iterable[Record]) -> None:
        """Read the grants for a whole list in one query."""
        if wanted := {record.scope.id for record in records} - self._grants.keys():
            found = grants_in(wanted)
            self._grants |= {scope_id: found[scope_id] for scope_id in wanted}

    def may(self, right: str, record: Record) -> bool:
        self.load([record])
        return self.viewer.may(right, record.scope, self._grants[record.scope.id])
