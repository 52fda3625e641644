"""Suggests the order in which to release surplus units."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from django.db.models import Count

from agencies.inventory.models import Resource
from agencies.mutual_aid.models import CoverageMinimum
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.finance.rates import Rates
from incidents.logistics.demobilization.rules import demobilizations_on
from incidents.operations.board.board import Board
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


@dataclass(frozen=True)
class Proposal:
    check_in: CheckIn
    reasons: list[str]
    # The reasons that the unit cannot leave yet.
    holds: list[str]


def propose_release_order(board: Board, now: datetime, *, sees_costs: bool) -> list[Proposal]:
    """Rank the surplus units for release.

    Units with no holds come first. Then they are ranked by work days left, home coverage, mutual
    aid, cost and days worked.
    """
    planned = {each.check_in_id for each in demobilizations_on(board)}
    surplus = [unit for unit in board.on_scene if unit.surplus_since and unit.id not in planned]
    uncovered, rates = _below_minimum_coverage(board.incident, surplus), Rates(board.incident)

    def weigh(unit: CheckIn) -> tuple[tuple[object, ...], Proposal]:
        worked = now - (unit.checked_in_at or now)
        left = (unit.last_work_at or now) - now
        rate = rates.of(unit, now)
        hourly = rate.per_hour(unit.headcount or 0) if rate else Decimal(0)
        factors = {
            f"It has {max(left.days, 0)} full work days left": left < timedelta(days=2),
            f"{unit.agency} is below minimum coverage": (unit.agency_id, unit.kind) in uncovered,
            "It is mutual aid": board.is_mutual_aid(unit),
        }
        reasons = [why for why, applies in factors.items() if applies]
        reasons += [f"It costs ${hourly:,.2f} an hour"] if hourly and sees_costs else []
        reasons.append(f"It is on day {worked.days + 1}")
        holds = list(_holds(board, unit))
        return (not holds, *factors.values(), hourly, worked), Proposal(unit, reasons, holds)

    return [each for _, each in sorted(map(weigh, surplus), key=lambda pair: pair[0], reverse=True)]


def _holds(board: Board, unit: CheckIn) -> Iterator[str]:
    if unit.id in board.in_zone:
        yield "It is in the hazard zone"
    if unit.task:
        yield f"It is still assigned: {unit.task}"
    if unit.out_for == CheckIn.OutFor.MECHANICAL:
        yield "It needs repair before it can travel"
    if unit.release_hold:
        yield unit.release_hold


def _below_minimum_coverage(incident: Incident, units: list[CheckIn]) -> set[tuple[object, str]]:
    agencies = {unit.agency_id for unit in units}
    away = CheckIn.objects.filter(COMMITTED, competing_with(incident), person=None).values(
        "resource"
    )
    home = Resource.objects.filter(agency__in=agencies, is_in_service=True).exclude(id__in=away)
    counts = {
        (a, kind): n for a, kind, n in home.values_list("agency", "kind").annotate(Count("id"))
    }
    minimums = CoverageMinimum.objects.filter(agency__in=agencies).values_list(
        "agency", "kind", "units"
    )
    return {
        (agency, kind)
        for agency, kind, minimum in minimums
        if counts.get((agency, kind), 0) < minimum
    }
