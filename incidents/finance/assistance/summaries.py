"""What each applicant can claim for one incident, or for the several incidents of a disaster."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import product
from uuid import UUID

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

    def __init__(self, incident: Incident, *, has_mutual_aid: bool = True) -> None:
        self._lead = incident.agency if has_mutual_aid else None
        self._responsible = cost_sharing_agency_ids(incident)
        designations = ApplicantDesignation.objects.filter(incident=incident)
        self._named = {each.agency_id: each for each in designations.select_related("applicant")}

    def of(self, agency: Agency) -> Agency:
        if named := self._named.get(agency.id):
            return named.applicant
        return agency if agency.id in self._responsible else self._lead or agency

    def is_mutual_aid(self, agency: Agency) -> bool:
        named = self._named.get(agency.id)
        return self.of(agency) != agency and not (named and named.is_department)


@dataclass(frozen=True)
class Disaster:
    incidents: Sequence[Incident]
    until: datetime

    @property
    def began(self) -> datetime:
        return min(each.started_at for each in self.incidents)

    @property
    def ended(self) -> datetime:
        return min(self.until, max(each.closed_at or self.until for each in self.incidents))


# Returns an EOC's costs as one viewer may see them, and what is withheld from that viewer.
EocSource = Callable[[Viewer, UUID, Disaster], tuple[Costs, list[Gap]]]
_eoc_sources: list[EocSource] = []


def register_eoc_costs(source: EocSource) -> EocSource:
    """The `incidents` package cannot import the EOC, so the EOC registers its function here."""
    _eoc_sources.append(source)
    return source


class Assistance:
    def __init__(self, incidents: Sequence[Incident], until: datetime) -> None:
        self.disaster = Disaster(list(dict.fromkeys(incidents)), until)
        self.until, self.eoc_names = until, list[str]()
        self._summaries: dict[Agency, Summary] = {}
        for incident in self.disaster.incidents:
            self._add(Costs(incident, until), Applicants(incident))

    def add_eocs(self, viewer: Viewer, eoc_ids: Iterable[UUID]) -> None:
        applicants = Applicants(self.disaster.incidents[0], has_mutual_aid=False)
        for source, eoc_id in product(_eoc_sources, dict.fromkeys(eoc_ids)):
            costs, withheld = source(viewer, eoc_id, self.disaster)
            self.eoc_names.append(costs.incident.name)
            self._add(costs, applicants, withheld)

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

    def _add(self, costs: Costs, applicants: Applicants, withheld: Iterable[Gap] = ()) -> None:
        rows = time_rows(costs)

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
        for gap in dict.fromkeys([*gaps_in(costs, rows), *withheld]):
            summary(gap.agency).not_priced.append(gap)


def require_readable_together(viewer: Viewer, first: Incident, others: Iterable[Incident]) -> None:
    for incident in [first, *others]:
        if not viewer.may(VIEW_COSTS, incident.ref):
            raise missing_right_error(VIEW_COSTS)
        if incident.is_exercise != first.is_exercise:
            raise Invalid("An exercise cannot be added to a real incident's costs.", field="also")
