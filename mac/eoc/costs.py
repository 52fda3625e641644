"""An EOC's own costs in a disaster: its staff's time in seats, and what it had delivered."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from uuid import UUID

from django.db.models import Q, QuerySet

from agencies.inventory.models import ResourceKind
from core.access.policy import Viewer, find
from incidents.base.incident.models import Incident
from incidents.base.roles import VIEW_COSTS
from incidents.finance.assistance.rows import Gap
from incidents.finance.assistance.summaries import Disaster, register_eoc_costs
from incidents.finance.costs import Costs
from incidents.finance.models import Duty
from incidents.finance.pricing.timesheets import SECOND, Stretch
from incidents.logistics.requests.models import Fill
from incidents.operations.resources.check_ins.models import CheckIn
from mac.eoc.seats.models import SeatSignIn
from mac.eoc.staffing.coverage import incidents_open_since
from mac.eoc.staffing.models import Eoc

Span = tuple[datetime, datetime]


class EocCosts(Costs):
    """Prices the EOC as if it were an incident, and each person in a seat as if checked in there.

    Neither is saved. An agency's staff are priced only for those who may see that agency's rates.
    """

    def __init__(self, viewer: Viewer, eoc: Eoc, disaster: Disaster) -> None:
        self._viewer, self._eoc, self._disaster = viewer, eoc, disaster
        seated = _seated(viewer, disaster).filter(eoc=eoc)
        self._sign_ins = list(seated.select_related("agency").order_by("name"))
        agencies = {each.agency for each in self._sign_ins}
        self._withheld = {each for each in agencies if not viewer.may(VIEW_COSTS, each.ref)}
        first = disaster.incidents[0]
        place = Incident(
            id=eoc.id,
            name=eoc.name,
            agency=eoc.department or first.agency,
            nature=first.nature,
            time_zone=first.time_zone,
            started_at=disaster.began,
        )
        super().__init__(place, disaster.until, agencies=[each.id for each in agencies])

    @property
    def withheld(self) -> list[Gap]:
        reason = "Only this agency's executives and administrators can see its EOC staff's pay."
        return [
            Gap(self.incident, agency, "EOC staff", reason, needs="access")
            for agency in sorted(self._withheld, key=str)
        ]

    @property
    def _fills(self) -> QuerySet[Fill]:
        return _delivered(self._viewer, self._disaster).filter(request__eoc=self._eoc)

    @cached_property
    def _stretches(self) -> dict[CheckIn, list[Stretch]]:
        began, ended = self._disaster.began, self._disaster.ended
        units: dict[UUID, CheckIn] = {}
        seated: dict[UUID, list[Span]] = defaultdict(list)
        for each in self._sign_ins:
            if each.agency not in self._withheld:
                units[each.person_id] = CheckIn(
                    incident=self.incident,
                    agency=each.agency,
                    person_id=each.person_id,
                    name=each.name,
                    kind=ResourceKind.OVERHEAD,
                )
                seated[each.person_id].append(
                    (max(each.started_at, began), min(each.ended_at or ended, ended))
                )
        away: dict[UUID | None, list[Span]] = defaultdict(list)
        stays = CheckIn.objects.filter(person__in=units, is_exercise=self.incident.is_exercise)
        for stay in self._viewer.visible(stays):
            if stay.checked_in_at:
                away[stay.person_id].append((stay.checked_in_at, stay.released_at or ended))
        return {
            unit: list(_counted_once(seated[person], away[person], self._rates.changes(unit)))
            for person, unit in units.items()
        }


@register_eoc_costs
def eoc_costs(viewer: Viewer, eoc_id: UUID, disaster: Disaster) -> tuple[Costs, list[Gap]]:
    costs = EocCosts(viewer, find(viewer, Eoc, eoc_id), disaster)
    return costs, costs.withheld


def eocs_with_costs(viewer: Viewer, disaster: Disaster) -> list[Eoc]:
    """Return the EOCs over a disaster that had staff in seats, or deliveries, while it lasted."""
    delivered = _delivered(viewer, disaster)
    busy = Q(id__in=_seated(viewer, disaster).values("eoc"))
    busy |= Q(id__in=delivered.values("request__eoc"))
    ids = [each.id for each in disaster.incidents]
    return [
        eoc
        for eoc in viewer.visible(Eoc.objects.filter(busy).order_by("name"))
        if incidents_open_since(eoc, disaster.began).filter(id__in=ids).exists()
    ]


def _seated(viewer: Viewer, disaster: Disaster) -> QuerySet[SeatSignIn]:
    seated = SeatSignIn.objects.filter(started_at__lt=disaster.ended)
    return viewer.visible(seated.exclude(ended_at__lte=disaster.began))


def _delivered(viewer: Viewer, disaster: Disaster) -> QuerySet[Fill]:
    alike = Fill.objects.filter(is_exercise=disaster.incidents[0].is_exercise)
    span = disaster.began, disaster.ended
    # What was ordered in time counts even if its last load comes after the incidents close.
    is_late = Q(request__requested_at__range=span, delivered_at__lte=disaster.until)
    return viewer.visible(alike.filter(Q(delivered_at__range=span) | is_late))


def _counted_once(
    seated: list[Span], away: list[Span], rate_changes: list[datetime]
) -> Iterator[Stretch]:
    """Count time in two seats once, and leave out time that an incident already counts."""

    def is_within(spans: list[Span], moment: datetime) -> bool:
        return any(start <= moment < end for start, end in spans)

    edges = {*rate_changes, *(moment for span in [*seated, *away] for moment in span)}
    for start, end in pairwise(sorted(edges)):
        if is_within(seated, start) and not is_within(away, start):
            yield Stretch(start, (end - start) // SECOND, Duty.WORK, people=1)
