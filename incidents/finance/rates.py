from collections import defaultdict
from datetime import datetime
from uuid import UUID

from django.db.models import F, Q

from incidents.base.incident.models import Incident
from incidents.finance.models import Rate
from incidents.operations.resources.check_ins.models import CheckIn


class Rates:
    def __init__(self, incident: Incident) -> None:
        agencies = CheckIn.objects.filter(incident=incident).values("agency")
        known = Rate.objects.filter(Q(scope_id=incident.id) | Q(scope_id__in=agencies))
        self._of: dict[UUID, list[Rate]] = defaultdict(list)
        for rate in known.filter(struck_at=None).order_by(
            F("effective_at").asc(nulls_first=True), "created_at"
        ):
            self._of[rate.agency_id].append(rate)

    def of(self, unit: CheckIn, moment: datetime) -> Rate | None:
        """Return the rate that applies to a unit at a moment.

        An incident's rate wins over the agency's standard rate. Next, a rate for the unit's kind
        wins over a rate for all kinds. After that, the latest rate wins.
        """
        fitting = [
            rate
            for rate in reversed(self._of[unit.agency_id])
            if rate.kind in {unit.kind, ""} and (rate.effective_at or moment) <= moment
        ]
        return max(
            fitting, key=lambda r: (r.scope_id == unit.incident_id, bool(r.kind)), default=None
        )

    def changes(self, unit: CheckIn) -> list[datetime]:
        return [rate.effective_at for rate in self._of[unit.agency_id] if rate.effective_at]
