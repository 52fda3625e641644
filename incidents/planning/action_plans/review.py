"""Checks a plan for gaps and resource shortfalls."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from agencies.inventory.models import format_count
from agencies.positions.catalog import DIVISIONS_AND_GROUPS
from core.wording import listed
from incidents.logistics.demobilization.rules import demobilizations_on
from incidents.logistics.requests.models import ACTIVE_REQUEST, ResourceRequest
from incidents.operations.board.board import Board
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.action_plans.models import CARRIED_OVER_FIELDS, ActionPlan, MedicalService
from incidents.planning.action_plans.queries import assignments_in, open_objectives, plans_of


@dataclass(frozen=True)
class Gap:
    code: str
    message: str


@dataclass(frozen=True)
class Balance:
    kind: str
    required: int
    on_hand: int
    requested: int

    @property
    def short(self) -> int:
        return max(self.required - self.on_hand - self.requested, 0)


class Review:
    def __init__(self, plan: ActionPlan) -> None:
        self.plan, self.period = plan, plan.operational_period
        self.board, self.assignments = Board(plan.incident), assignments_in(plan)

    @cached_property
    def gaps(self) -> list[Gap]:
        return [*self._plan_gaps(), *self._assignment_gaps(), *self._unit_gaps()]

    @cached_property
    def balances(self) -> list[Balance]:
        required: Counter[str] = Counter()
        for each in self.assignments:
            required += Counter(each.needs) | Counter(unit.kind for unit in each.units.all())
        on_hand = Counter(
            unit.kind for unit in self.board.units if not self.unavailable_reason(unit)
        )
        requested: Counter[str] = Counter()
        for request in ResourceRequest.objects.filter(ACTIVE_REQUEST, incident=self.plan.incident):
            requested[request.kind] += request.outstanding + request.asked
        return [
            Balance(kind, required[kind], on_hand[kind], requested[kind])
            for kind in sorted(required)
        ]

    def unavailable_reason(self, unit: CheckIn) -> str:
        if unit.released_at:
            return "has been released"
        if unit.id in self._leaving:
            return "is due for release before the period ends"
        last = unit.last_work_at
        return (
            "runs out of work days before the period ends"
            if last and last < self.period.ends_at
            else ""
        )

    @cached_property
    def _leaving(self) -> set[object]:
        plans = demobilizations_on(self.board)
        return {each.check_in_id for each in plans if each.release_at < self.period.ends_at}

    def _plan_gaps(self) -> Iterator[Gap]:
        incident = self.plan.incident
        if not open_objectives(incident):
            yield Gap("no_objectives", "No open objective is in effect.")
        if not self.plan.safety_message:
            yield Gap("no_safety_message", "There is no safety message.")
        if not MedicalService.objects.current().filter(incident=incident).exists():
            yield Gap("no_medical_plan", "No aid station, ambulance or hospital is listed.")
        if missed := self._earlier_plan_with_changes():
            message = (
                f"{missed} was approved after this draft was started, and has different safety "
                "information. Compare the two plans."
            )
            yield Gap("earlier_plan_changed", message)
        planned = {each.element_id for each in self.assignments}
        for element in self.board.elements.values():
            is_at_work = (
                element.level in DIVISIONS_AND_GROUPS and self.board.nodes[element.id].all_units
            )
            if is_at_work and element.id not in planned:
                yield Gap("no_assignment", f"{element} has units but no assignment.")
        for each in self.balances:
            if each.short:
                yield Gap(
                    "shortfall",
                    f"Shortfall of {format_count(each.short, each.kind)}, not yet requested.",
                )

    def _earlier_plan_with_changes(self) -> ActionPlan | None:
        plan = self.plan
        earlier = plans_of(plan.incident).filter(operational_period__starts_at__lt=plan.starts_at)
        last = earlier.filter(approved_at__gt=plan.carried_at).last() if plan.is_draft else None
        if last is None:
            return None
        own = {each.element_id: each for each in self.assignments}
        kept = [(getattr(last, name), getattr(plan, name)) for name in CARRIED_OVER_FIELDS]
        kept += [
            (getattr(each, name), getattr(own[each.element_id], name))
            for each in assignments_in(last)
            for name in ("hazards", "mitigations")
            if each.element_id in own
        ]
        return None if all(theirs in ours for theirs, ours in kept) else last

    def _assignment_gaps(self) -> Iterator[Gap]:
        for each in self.assignments:
            element, node = each.element, self.board.nodes.get(each.element_id)
            if node is None:
                yield Gap("element_closed", f"{element} has been closed.")
                continue
            if node.holder is None:
                yield Gap("no_supervisor", f"{element} has no supervisor.")
            if element.channel is None:
                yield Gap("no_channel", f"{element} has no radio channel.")
            if not each.work:
                yield Gap("no_work", f"{element} has no work described.")

    def _unit_gaps(self) -> Iterator[Gap]:
        places = defaultdict(list)
        for each in self.assignments:
            for unit in each.units.all():
                places[unit].append(each.element)
        for unit, elements in places.items():
            if len(elements) > 1:
                yield Gap("assigned_twice", f"{unit} is assigned to {listed(elements)}.")
            if why := self.unavailable_reason(unit):
                yield Gap("unit_leaving", f"{unit} {why}.")
