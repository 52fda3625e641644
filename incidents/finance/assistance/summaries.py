"""What each applicant can claim for one incident, or for the several incidents of a disaster."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from agencies.directory.models import Agency
from core.access.actor import missing_right_error
from core.access.policy import Viewer
from core.problems import Invalid
from incidents.base.incident.models import Incident
from incidents.base.roles import VIEW_COSTS
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.assistance.rows import Gap, TimeRow, gaps_in, time_rows
from incidents.finance.costs import ZERO, Costs, cost_sharing_agency_ids
from incidents.finance.equipment.models import EquipmentRate
from incidents.finance.models import Purchase
from incidents.finance.pricing.charges import Use
from incidents.operations.resources.check_ins.models import CheckIn

MAX_INCIDENTS = 100
# The parts of an applicant's total, by their names in the API.
TOTALS = {
    "regular_labor": "Force account labor, regular time",
    "overtime_labor": "Force account labor, overtime",
    "equipment": "Force account equipment",
    "materials": "Materials",
    "rentals": "Rented equipment",
    "contracts": "Contract work",
    "mutual_aid": "Mutual aid labor and equipment",
}
TOTAL_OF_USE = {
    Use.REGULAR: "regular_labor",
    Use.OVERTIME: "overtime_labor",
    Use.EQUIPMENT: "equipment",
}


@dataclass
class Summary:
    applicant: Agency
    labor: list[TimeRow] = field(default_factory=list)
    equipment: list[TimeRow] = field(default_factory=list)
    standby: list[TimeRow] = field(default_factory=list)
    purchases: list[Purchase] = field(default_factory=list)
    not_priced: list[Gap] = field(default_factory=list)
    # Each unit that has equipment, with its line of the schedule.
    units: dict[CheckIn, EquipmentRate | None] = field(default_factory=dict)

    @property
    def totals(self) -> dict[str, Decimal]:
        sums = dict.fromkeys(TOTALS, ZERO)
        for row in [*self.labor, *self.equipment]:
            sums["mutual_aid" if row.is_mutual_aid else TOTAL_OF_USE[row.terms.use]] += row.amount
        for purchase in self.purchases:
            sums[purchase.category] += purchase.amount
        return sums

    @property
    def labeled_totals(self) -> dict[str, Decimal]:
        return {TOTALS[name]: amount for name, amount in self.totals.items()}

    @property
    def total(self) -> Decimal:
        return sum(self.totals.values(), ZERO)

    @property
    def standby_total(self) -> Decimal:
        return sum((row.amount for row in self.standby), ZERO)


class Applicants:
    """Who applies for each agency's costs at an incident."""

    def __init__(self, incident: Incident) -> None:
        self._lead, self._responsible = incident.agency, cost_sharing_agency_ids(incident)
        designations = ApplicantDesignation.objects.filter(incident=incident)
        self._named = {each.agency_id: each for each in designations.select_related("applicant")}

    def of(self, agency: Agency) -> Agency:
        if named := self._named.get(agency.id):
            return named.applicant
        return agency if agency.id in self._responsible else self._lead or agency

    def is_mutual_aid(self, agency: Agency) -> bool:
        named = self._named.get(agency.id)
        return self.of(agency) != agency and not (named and named.is_department)


class Assistance:
    def __init__(self, incidents: Sequence[Incident], until: datetime) -> None:
        self.incidents, self.until = list(dict.fromkeys(incidents)), until
        self.costs = [Costs(incident, until) for incident in self.incidents]
        self._summaries: dict[Agency, Summary] = {}
        for costs in self.costs:
            self._add(costs)

    @property
    def applicants(self) -> list[Summary]:
        return sorted(self._summaries.values(), key=lambda each: each.applicant.name)

    @property
    def total(self) -> Decimal:
        return sum((each.total for each in self.applicants), ZERO)

    @property
    def standby_total(self) -> Decimal:
        return sum((each.standby_total for each in self.applicants), ZERO)

    def summary_of(self, applicant: Agency) -> Summary:
        return self._summaries.get(applicant) or Summary(applicant)

    def _add(self, costs: Costs) -> None:
        applicants, rows = Applicants(costs.incident), time_rows(costs)

        def summary(agency: Agency) -> Summary:
            applicant = applicants.of(agency)
            return self._summaries.setdefault(applicant, self.summary_of(applicant))

        for row in rows:
            own = summary(row.check_in.agency)
            row.is_mutual_aid = applicants.is_mutual_aid(row.check_in.agency)
            lists = {Use.EQUIPMENT: own.equipment, Use.STANDBY: own.standby}
            lists.get(row.terms.use, own.labor).append(row)
        for unit in filter(lambda each: each.resource_id, costs.charges):
            summary(unit.agency).units[unit] = costs.pricing.codes.of(unit)
        for purchase in costs.expenses:
            summary(purchase.agency).purchases.append(purchase)
        for gap in dict.fromkeys(gaps_in(costs, rows)):
            summary(gap.agency).not_priced.append(gap)


def require_readable_together(viewer: Viewer, first: Incident, others: Iterable[Incident]) -> None:
    for incident in [first, *others]:
        if not viewer.may(VIEW_COSTS, incident.ref):
            raise missing_right_error(VIEW_COSTS)
        if incident.is_exercise != first.is_exercise:
            raise Invalid("An exercise cannot be added to a real incident's costs.", field="also")
