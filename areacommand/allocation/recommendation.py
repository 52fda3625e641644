from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING
from uuid import UUID

from django.utils import timezone

from areacommand.allocation.optimizer.needs import requests_in_order
from areacommand.allocation.optimizer.supply import Unit
from areacommand.centers.models import Center
from areacommand.priorities.queries import is_ranked
from core.journal.queries import read_cursor
from incidents.logistics.requests.models import ResourceRequest

if TYPE_CHECKING:
    from areacommand.allocation.optimizer.market import Market

UNRANKED = "Nobody has ranked the incidents, so they are taken in the order they were added."


@dataclass(frozen=True)
class Assignment:
    request: ResourceRequest
    unit: Unit
    travel_minutes: int
    arrives_at: datetime
    is_late: bool
    # The unit is at the base or comes as automatic aid, so approving the plan commits it.
    is_automatic: bool
    reason: str
    # One of road, estimate, cut_off and entered.
    travel_basis: str = "estimate"


@dataclass(frozen=True)
class Unmet:
    request: ResourceRequest
    quantity: int
    reason: str


@dataclass
class Recommendation:
    cursor: int
    assignments: list[Assignment] = field(default_factory=list)
    unmet: list[Unmet] = field(default_factory=list)
    markets: dict[UUID, tuple["Market", int]] = field(default_factory=dict)

    def alternatives(self, request: ResourceRequest, most: int) -> list[tuple[Unit, int]]:
        """Return the units that could fill a request, soonest first, with their travel minutes."""
        market, row = self.markets[request.id]
        soonest = market.arrival[row].argsort(kind="stable")
        soonest = soonest[market.is_cut_off[row, soonest].argsort(kind="stable")]
        able = soonest[market.usable(row)[soonest]][:most]
        return [(market.units[column], int(market.minutes[row, column])) for column in able]


def recommend(
    centre: Center,
    *,
    ranking: Sequence[UUID] = (),
    without: Collection[UUID] = (),
    travel: Mapping[tuple[UUID, UUID], int] | None = None,
) -> Recommendation:
    # SciPy takes a while to import, and most processes never need it.
    from areacommand.allocation.optimizer.market import Need, open_markets
    from areacommand.allocation.optimizer.reasons import Shortfalls, explain_assignment
    from areacommand.allocation.optimizer.solver import solve

    plan, now = Recommendation(read_cursor()), timezone.now()
    needs = [Need(*each) for each in requests_in_order(centre, ranking)]
    is_guess = not ranking and any(each.priority for each in needs) and not is_ranked(centre.id)
    caveat = f" {UNRANKED}" if is_guess else ""
    for market in open_markets(needs, travel or {}, now):
        market.exclude_units(without)
        pairs = solve(market.problem)
        for row, column in pairs:
            request, unit = market.requests[row], market.units[column]
            line = Assignment(
                request,
                unit,
                int(market.minutes[row, column]),
                market.arrives_at(row, column),
                bool(market.is_late[row, column]),
                market.is_automatic(row, column),
                explain_assignment(market, row, column, is_delayed=unit.ready_at > now) + caveat,
                market.travel_basis(row, column),
            )
            plan.assignments.append(line)
        served, shortfalls = Counter(row for row, _ in pairs), Shortfalls(market, pairs)
        for row, request in enumerate(market.requests):
            plan.markets[request.id] = market, row
            if short := request.outstanding - served[row]:
                plan.unmet.append(Unmet(request, short, shortfalls.explain(row)))
    place = {need.request.id: n for n, need in enumerate(needs)}
    plan.assignments.sort(key=lambda each: (place[each.request.id], each.arrives_at))
    plan.unmet.sort(key=lambda each: place[each.request.id])
    return plan
