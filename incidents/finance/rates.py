from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from datetime import datetime
from uuid import UUID

from django.db.models import F, Q

from incidents.base.incident.models import Incident
from incidents.finance.models import Rate
from incidents.operations.resources.check_ins.models import CheckIn


class Rates:
    def __init__(self, incident: Incident, agencies: Iterable[UUID] | None = None) -> None:
        """Load the rates of these agencies, or of those that have units at the incident."""
        if agencies is None:
            agencies = CheckIn.objects.filter(incident=incident).values_list("agency", flat=True)
        known = Rate.objects.filter(Q(scope_id=incident.id) | Q(scope_id__in=agencies))
        self._of: dict[UUID, list[Rate]] = defaultdict(list)
        self._of_person: dict[UUID | None, list[Rate]] = defaultdict(list)
        self._varying: set[UUID] = set()
        for rate in known.filter(struck_at=None).order_by(
            F("effective_at").asc(nulls_first=True), "created_at"
        ):
            rates = self._of_person[rate.person_id] if rate.person_id else self._of[rate.agency_id]
            rates.insert(0, rate)
            if not rate.is_flat:
                self._varying.add(rate.agency_id)

    def of(self, unit: CheckIn, moment: datetime) -> Rate | None:
        """Return the rate that applies to a unit at a moment."""
        return next(iter(self._fitting(unit, moment, unit.person_id)), None)

    def for_person(self, unit: CheckIn, moment: datetime, person_id: UUID | None) -> Rate | None:
        """Return the rate of someone on a unit, with the pay policy that it leaves to others."""
        fitting = self._fitting(unit, moment, person_id)
        if not fitting:
            return None
        closest, latest = fitting[0], {_closeness(rate): rate for rate in reversed(fitting)}
        completed = copy(closest)
        for _, rate in sorted(latest.items()):
            if rate.scope_id == closest.scope_id:
                vars(completed).update(rate.pay_policy)
        return completed

    def are_flat(self, unit: CheckIn) -> bool:
        return unit.agency_id not in self._varying

    def changes(self, unit: CheckIn) -> list[datetime]:
        return [rate.effective_at for rate in self._of[unit.agency_id] if rate.effective_at]

    def pay_changes(self, person_id: UUID | None) -> list[datetime]:
        return [rate.effective_at for rate in self._of_person[person_id] if rate.effective_at]

    def _fitting(self, unit: CheckIn, moment: datetime, person_id: UUID | None) -> list[Rate]:
        """Return the rates that could apply, the closest first.

        A person's own rate wins. Next, an incident's rate wins over the agency's standard rate, and
        a rate for the unit's kind over a rate for all kinds. After that, the latest rate wins.
        """
        fitting = [
            rate
            for rate in [*self._of_person[person_id], *self._of[unit.agency_id]]
            if rate.kind in {unit.kind, ""} and (rate.effective_at or moment) <= moment
        ]
        return sorted(fitting, key=_closeness, reverse=True)


def _closeness(rate: Rate) -> tuple[bool, bool, bool]:
    return bool(rate.person_id), rate.scope_kind == Incident.subject_kind, bool(rate.kind)
