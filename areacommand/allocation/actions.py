from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NotRequired, TypedDict

from django.utils import timezone

from agencies.inventory.models import Resource
from areacommand.allocation.models import Allocation
from areacommand.allocation.staleness import changes_since
from areacommand.approvals.actions import grant_request
from areacommand.centers.access import ALLOCATE
from areacommand.centers.models import Center
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock_name, lock_scopes
from core.journal.queries import ensure_cursor_is_known, read_cursor
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.logistics.requests.fills import ask_for_unit
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import unfilled_at

if TYPE_CHECKING:
    from areacommand.allocation.optimizer.market import Market

# A market, and the row and column of one assignment in it.
Cell = tuple["Market", int, int]


class Line(TypedDict):
    request: ResourceRequest
    resource: Resource
    travel_minutes: NotRequired[int]


@action
def allocate(
    *, actor: Actor, centre: Center, assignments: Sequence[Line], cursor: int, reason: str = ""
) -> Allocation:
    """Approve an allocation plan: either the recommendation or your edited version of it.

    The whole plan is approved, or none of it is. Each unit is requested from its agency, unless an
    automatic aid agreement commits it without asking.
    """
    # EOCs and area commands share resources, so only one plan is approved at a time.
    lock_name("allocation")
    actor.authorize(ALLOCATE, centre)
    ensure_cursor_is_known(cursor, read_cursor())
    lock_scopes(*(line["request"].scope for line in assignments))
    for resource, times in Counter(line["resource"] for line in assignments).items():
        if times > 1:
            raise Invalid(f"{resource} is in the plan twice.", field="assignments")
    kinds = {line["request"].kind for line in assignments}
    if counted := next((e["request"] for e in assignments if e["request"].is_counted), None):
        raise Invalid(f"{counted} is not a request for units that check in.", field="assignments")
    with_exercises = any(line["request"].receiving_incident.is_exercise for line in assignments)
    planned = {line["resource"].id for line in assignments}
    changes = list(
        changes_since(cursor, centre, kinds, with_exercises=with_exercises, planned=planned)
    )
    cells, problems = _check(centre, assignments)
    if changes or problems:
        found = list(dict.fromkeys([*changes, *problems]))
        raise Conflict(
            " ".join(["This plan does not match the current situation.", *found[:5]]),
            code="plan_stale" if changes or read_cursor() > cursor else "plan_unworkable",
            next_step="Recalculate the recommendation.",
            changes=found,
        )
    allocation = Allocation.within(
        centre,
        fills=[
            str(_fill(actor, line, *cell).id) for line, cell in zip(assignments, cells, strict=True)
        ],
        approved_by=actor.responsible_name,
        approved_at=actor.now(),
        reason=reason,
    )
    return writing.save(
        actor, allocation, "approved", writing.with_reason(f"{allocation} approved", reason)
    )


def _check(centre: Center, lines: Sequence[Line]) -> tuple[list[Cell], list[str]]:
    from areacommand.allocation.optimizer.market import Need, open_markets

    wanted = Counter(line["request"].id for line in lines)
    requests = {each.id: each for each in unfilled_at(centre.ref).filter(id__in=wanted)}
    travel = {
        (line["resource"].id, line["request"].receiving_incident.id): line["travel_minutes"]
        for line in lines
        if "travel_minutes" in line
    }
    markets = open_markets([Need(each, 0) for each in requests.values()], travel, timezone.now())
    rows = {
        each.id: (market, row) for market in markets for row, each in enumerate(market.requests)
    }
    cells, problems = [], []
    for line in lines:
        request, resource = requests.get(line["request"].id), line["resource"]
        if request is None or wanted[request.id] > request.outstanding:
            named = line["request"]
            problems.append(
                f"{named.incident} does not need that many units for {named.order_number}."
            )
            continue
        market, row = rows[request.id]
        column = market.column.get(resource.id)
        if column is None:
            problems.append(f"{resource} is not the kind that {request.order_number} needs.")
        elif why := market.obstacle(row, column):
            problems.append(f"{resource} {why}.")
        else:
            cells.append((market, row, column))
    return cells, [*problems, *_coverage_problems(markets, cells)]


def _coverage_problems(markets: Sequence["Market"], cells: Sequence[Cell]) -> Iterator[str]:
    for market in markets:
        taken = {column for each, _, column in cells if each is market}
        for pool in market.pools.values():
            if len(taken.intersection(pool.units)) > pool.spare:
                agency = market.units[pool.units[0]].agency
                yield f"{agency} can spare {pool.spare or 'none'} and keep its home coverage."


def _fill(actor: Actor, line: Line, market: "Market", row: int, column: int) -> Fill:
    request, resource = market.requests[row], line["resource"]
    if request.awaits_approval:
        grant_request(actor, request)
    is_automatic = market.is_automatic(row, column)
    return ask_for_unit(
        actor,
        request,
        resource,
        Fill.Status.COMMITTED if is_automatic else Fill.Status.ASKED,
        arrives_at=market.arrives_at(row, column),
        agreed_by="Automatic aid" if is_automatic and not market.units[column].is_at_base else "",
    )
