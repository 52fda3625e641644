"""Drafting a plan. Each edit changes one small part, so that several people can work at once."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from agencies.positions.catalog import DIVISIONS_AND_GROUPS
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents.base import roles
from incidents.base.attachments.actions import ensure_usable
from incidents.base.attachments.models import Attachment
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.base.periods.models import OperationalPeriod
from incidents.logistics.requests.actions import request_resources
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_committed
from incidents.planning.action_plans.models import CARRIED_OVER_FIELDS, ActionPlan, WorkAssignment
from incidents.planning.action_plans.queries import assignments_in, plans_of
from incidents.planning.action_plans.review import Review
from incidents.planning.action_plans.rules import require_draft_plan

Status = ActionPlan.Status
ASSIGNMENT_FIELDS = [
    "work",
    "instructions",
    "hazards",
    "mitigations",
    "equipment",
    "report_to",
    "needs",
]


@action
def begin_plan(
    *, actor: Actor, operational_period: OperationalPeriod, **details: Any
) -> ActionPlan:
    """Start a period's plan, copying from the previous plan or else from the board.

    If the period already has an approved plan, this starts an amendment to it.
    """
    period = operational_period
    actor.authorize(roles.DRAFT_PLAN, period)
    require_open(period.incident)
    if period.status in {period.Status.ENDED, period.Status.CANCELLED}:
        raise Conflict(f"{period} is {period.get_status_display().lower()}.", code="already_ended")
    if period.plans.filter(status=Status.DRAFT).exists():
        raise Conflict(
            f"{period} already has a draft plan.",
            code="already_exists",
            next_step="Edit that draft.",
        )
    amended = plans_of(period.incident).filter(operational_period=period).last()
    last = amended or _latest_plan_before(period)
    is_for_these_hours = last and last.operational_period.ends_at > period.starts_at
    carried = [*CARRIED_OVER_FIELDS, *(["emphasis", "weather"] if is_for_these_hours else [])]
    plan = ActionPlan(
        incident=period.incident,
        operational_period=period,
        carried_at=timezone.now(),
        starts_at=period.starts_at,
        ends_at=period.ends_at,
        amendment=amended.amendment + 1 if amended else 0,
        prepared_by=actor.responsible_name if actor.account else "",
        awaiting=[str(each.id) for each in commanders_of(period.incident)],
        **{name: getattr(last, name) for name in carried if last} | details,
    )
    sets = {"attachments": amended.attachments.all() if amended else []}
    writing.save(actor, plan, "drafted", f"{plan} begun", sets=sets)
    if last:
        _copy_assignments(actor, plan, last)
    else:
        _copy_assignments_from_board(actor, plan)
    return plan


@action
def edit_plan(*, actor: Actor, action_plan: ActionPlan, **changes: Any) -> ActionPlan:
    """Edit a draft's text. Any edit voids the approvals that the draft has received."""
    _authorize(actor, action_plan)
    before = action_plan.revision
    writing.amend(actor, action_plan, changes)
    return revise(actor, action_plan) if action_plan.revision != before else action_plan


@action
def include_attachment(
    *, actor: Actor, action_plan: ActionPlan, attachment: Attachment, bound: bool = True
) -> ActionPlan:
    """Add one of the incident's attachments to the printed plan, or remove it."""
    _authorize(actor, action_plan)
    if bound:
        ensure_usable(attachment, action_plan.incident)
    change = action_plan.attachments.add if bound else action_plan.attachments.remove
    change(attachment)
    return revise(actor, action_plan)


@action
def discard_plan(*, actor: Actor, action_plan: ActionPlan, reason: str = "") -> ActionPlan:
    """Discard a draft."""
    actor.authorize(roles.PLAN, action_plan)
    require_draft_plan(action_plan)
    action_plan.status, action_plan.awaiting = Status.DISCARDED, []
    return writing.save(
        actor, action_plan, "discarded", writing.with_reason(f"{action_plan} discarded", reason)
    )


@action
def request_shortfall(*, actor: Actor, action_plan: ActionPlan) -> ActionPlan:
    """Request whatever the plan needs that is neither on hand nor already requested."""
    actor.authorize(roles.REQUEST, action_plan)
    for each in Review(action_plan).balances:
        if each.short:
            request_resources(
                actor=actor,
                incident=action_plan.incident,
                kind=each.kind,
                quantity=min(each.short, 500),
                needed_by=action_plan.operational_period.starts_at,
                purpose=str(action_plan),
            )
    return action_plan


@action
def add_assignment(
    *,
    actor: Actor,
    action_plan: ActionPlan,
    element: Element,
    units: Sequence[CheckIn] = (),
    **details: Any,
) -> WorkAssignment:
    """Add a work assignment to a draft, for a division, group or other element."""
    _authorize(actor, action_plan)
    ensure_same_incident(element, action_plan.incident, field="element")
    if action_plan.assignments.current().filter(element=element).exists():
        raise Conflict(
            f"{element} already has an assignment.", code="already_exists", field="element"
        )
    _check_units(action_plan, units)
    assignment = _add(actor, action_plan, element, units, **details)
    revise(actor, action_plan)
    return assignment


@action
def edit_assignment(
    *, actor: Actor, work_assignment: WorkAssignment, **changes: Any
) -> WorkAssignment:
    """Edit an assignment in a draft."""
    plan, before = _authorize_part(actor, work_assignment), work_assignment.revision
    if writing.amend(actor, work_assignment, changes).revision != before:
        revise(actor, plan)
    return work_assignment


@action
def change_units(
    *,
    actor: Actor,
    work_assignment: WorkAssignment,
    add: Sequence[CheckIn] = (),
    remove: Sequence[CheckIn] = (),
) -> WorkAssignment:
    """Add or remove an assignment's units. This does not move any unit on the board."""
    plan = _authorize_part(actor, work_assignment)
    _check_units(plan, add)
    units = {*work_assignment.units.all(), *add} - set(remove)
    revise(actor, plan)
    return writing.save(
        actor,
        work_assignment,
        "updated",
        f"{work_assignment}: units changed",
        sets={"units": units},
    )


@action
def drop_assignment(*, actor: Actor, work_assignment: WorkAssignment) -> WorkAssignment:
    """Remove an assignment from a draft."""
    revise(actor, _authorize_part(actor, work_assignment))
    return writing.end(actor, work_assignment, f"{work_assignment} dropped")


def revise(actor: Actor, plan: ActionPlan) -> ActionPlan:
    period = plan.operational_period
    plan.version, plan.starts_at, plan.ends_at = plan.version + 1, period.starts_at, period.ends_at
    plan.awaiting = [str(each.id) for each in commanders_of(plan.incident)]
    plan.content_digest = ""
    if actor.account:
        plan.authors.add(actor.account)
        plan.prepared_by = plan.prepared_by or actor.responsible_name
    return writing.save(actor, plan, "revised", f"{plan} is at version {plan.version}")


def refresh_draft(draft: ActionPlan, last: ActionPlan) -> None:
    """Update an unedited draft from an earlier plan that was approved after the draft began."""
    for name in CARRIED_OVER_FIELDS:
        setattr(draft, name, getattr(last, name))
    for each in draft.assignments.current():
        writing.end(MACS, each, f"{each} dropped")
    _copy_assignments(MACS, draft, last)
    draft.carried_at = timezone.now()
    revise(MACS, draft)


def _latest_plan_before(period: OperationalPeriod) -> ActionPlan | None:
    """Find the latest earlier plan. It need not be approved, since copied text is reapproved."""
    plans = ActionPlan.objects.filter(
        incident=period.incident, operational_period__starts_at__lt=period.ends_at
    ).exclude(status=Status.DISCARDED, has_lapsed=False)
    return plans.order_by("operational_period__starts_at", "created_at").last()


def _authorize(actor: Actor, plan: ActionPlan) -> None:
    actor.authorize(roles.DRAFT_PLAN, plan)
    require_draft_plan(plan)


def _authorize_part(actor: Actor, assignment: WorkAssignment) -> ActionPlan:
    actor.authorize(roles.DRAFT_PLAN, assignment)
    writing.ensure_current(assignment)
    require_draft_plan(assignment.action_plan)
    return assignment.action_plan


def _check_units(plan: ActionPlan, units: Sequence[CheckIn]) -> None:
    for unit in units:
        ensure_same_incident(unit, plan.incident, field="units")
        ensure_committed(unit)


def _add(
    actor: Actor, plan: ActionPlan, element: Element, units: Sequence[CheckIn], **details: Any
) -> WorkAssignment:
    assignment = WorkAssignment(
        incident=plan.incident, action_plan=plan, element=element, started_at=actor.now(), **details
    )
    return writing.save(
        actor, assignment, "started", f"{assignment} drafted", sets={"units": units}
    )


def _copy_assignments(actor: Actor, plan: ActionPlan, last: ActionPlan) -> None:
    for each in assignments_in(last):
        if not each.element.ended_at:
            still_here = [unit for unit in each.units.all() if not unit.released_at]
            _add(
                actor,
                plan,
                each.element,
                still_here,
                **{n: getattr(each, n) for n in ASSIGNMENT_FIELDS},
            )


def _copy_assignments_from_board(actor: Actor, plan: ActionPlan) -> None:
    for node in Board(plan.incident).nodes.values():
        if node.element and node.element.level in DIVISIONS_AND_GROUPS:
            tasks = dict.fromkeys(unit.task for unit in node.all_units if unit.task)
            work = "\n".join(tasks)[:20_000]
            _add(
                actor,
                plan,
                node.element,
                node.all_units,
                work=work,
                report_to=node.element.location,
            )
