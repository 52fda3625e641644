"""What one seat in command has spent under its delegation."""

from datetime import datetime
from decimal import Decimal
from uuid import UUID

from areacommand.delegations.models import Delegation
from incidents.base.incident.models import Incident
from incidents.finance.costs import ZERO, Costs
from incidents.logistics.requests.models import Fill
from incidents.operations.command.commanders.models import Commander
from incidents.operations.resources.check_ins.models import CheckIn


def spent_under(delegation: Delegation, incident: Incident, until: datetime) -> Decimal:
    """Return the incident's cost since the delegation began, less what its partners spent.

    A unit that filled a request counts for whoever requested it. Any other unit, and a purchase,
    counts for every seat unless it belongs to a partner in the unified command.
    """
    agency_id = delegation.agency_id
    seats = Commander.objects.filter(incident=incident, command__is_unified=True)
    partners = set(seats.exclude(agency=agency_id).values_list("agency", flat=True))
    fills = Fill.objects.filter(incident=incident, status=Fill.Status.ARRIVED)
    charged: dict[UUID, list[str] | None] = dict(
        fills.values_list("check_in", "request__charged_to") if partners else ()
    )

    def is_own(unit: CheckIn) -> bool:
        agencies = charged.get(unit.id)
        return unit.agency_id not in partners if agencies is None else str(agency_id) in agencies

    def total(moment: datetime) -> Decimal:
        costs = Costs(incident, moment)
        time = [line.amount for line in costs.time if is_own(line.check_in)]
        bought = [each.amount for each in costs.expenses if each.agency_id not in partners]
        return sum([*time, *bought], ZERO)

    return total(until) - total(min(delegation.effective_at, until))
