from zoneinfo import ZoneInfo

from django.db.models import F, Q

from incidents.base.incident.models import Incident
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate
from incidents.operations.resources.check_ins.models import CheckIn


class CostCodes:
    """The line of the schedule that prices each unit at an incident."""

    def __init__(self, incident: Incident) -> None:
        agencies = CheckIn.objects.filter(incident=incident).values("agency")
        known = CodeAssignment.objects.filter(Q(scope_id=incident.id) | Q(scope_id__in=agencies))
        # The incident's own assignment replaces the agency's.
        self._codes = {
            (each.agency_id, each.resource_id, each.kind, each.type): each.cost_code
            for each in sorted(known, key=lambda each: each.scope_id == incident.id)
        }
        began = incident.started_at.astimezone(ZoneInfo(incident.time_zone)).date()
        lines = EquipmentRate.objects.filter(cost_code__in=set(self._codes.values()))
        self._schedule = {
            each.cost_code: each
            for each in lines.exclude(effective_date__gt=began).order_by(
                F("effective_date").asc(nulls_first=True)
            )
        }

    def assigned_to(self, unit: CheckIn) -> str:
        """Return the unit's own code, or else its type's, or else its kind's."""
        if unit.resource_id is None:
            return ""
        fits = [(unit.resource_id, "", None), (None, unit.kind, unit.type), (None, unit.kind, None)]
        return next(filter(None, (self._codes.get((unit.agency_id, *fit)) for fit in fits)), "")

    def of(self, unit: CheckIn) -> EquipmentRate | None:
        return self._schedule.get(self.assigned_to(unit))
