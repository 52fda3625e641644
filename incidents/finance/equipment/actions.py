from datetime import date, datetime
from typing import Any

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import Scope
from incidents.base import roles
from incidents.base.merging import Merge, Stage, merge_step
from incidents.finance.actions import charging_agency
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate, Mileage
from incidents.operations.resources.check_ins.models import CheckIn


@action
def set_equipment_rate(
    *, actor: Actor, cost_code: str, effective_date: date | None = None, **details: Any
) -> EquipmentRate:
    """Add a line to the schedule, or replace the one with the same code and effective date."""
    actor.authorize_administrator()
    which = {"cost_code": cost_code, "effective_date": effective_date}
    if known := EquipmentRate.objects.filter(**which).first():
        return writing.amend(actor, known, details)
    line = EquipmentRate(**which, **details)
    return writing.save(actor, line, "created", f"Equipment rate {line} added")


@action
def assign_code(
    *,
    actor: Actor,
    scope: Scope,
    cost_code: str,
    agency: Agency | None = None,
    resource: Resource | None = None,
    kind: str = "",
    type: int | None = None,
    **details: Any,
) -> CodeAssignment:
    """Give a cost code to a unit or to a kind of unit. It replaces the code that it had."""
    actor.authorize(roles.RECORD_COSTS, scope)
    agency = charging_agency(scope, agency or (resource.agency if resource else None))
    if bool(resource) == bool(kind) or (resource and type):
        raise Invalid("Choose either one unit or a kind of unit.", field="kind")
    if resource and resource.agency_id != agency.id:
        raise Invalid(f"That unit does not belong to {agency}.", field="resource")
    if not EquipmentRate.objects.filter(cost_code=cost_code).exists():
        raise Invalid(
            f"The equipment schedule has no cost code {cost_code}.",
            field="cost_code",
            next_step="Check the code, or ask an administrator to import FEMA's schedule.",
        )
    which = {"agency": agency, "resource": resource, "kind": kind, "type": type}
    if known := CodeAssignment.objects.filter(scope_id=scope.id, **which).first():
        return writing.amend(actor, known, {"cost_code": cost_code})
    assignment = CodeAssignment.within(scope, cost_code=cost_code, **which, **details)
    return writing.save(actor, assignment, "created", str(assignment))


@action
def record_mileage(
    *, actor: Actor, check_in: CheckIn, driven_at: datetime | None = None, **details: Any
) -> Mileage:
    """Record miles that a unit drove. By default they count now, or when the unit was released."""
    actor.authorize(roles.RECORD_COSTS, check_in)
    if not check_in.checked_in_at:
        raise Conflict(f"{check_in} has not arrived.", code="not_arrived", field="check_in")
    trip = Mileage(
        incident=check_in.incident,
        check_in=check_in,
        driven_at=driven_at or check_in.released_at or actor.now(),
        **details,
    )
    return writing.save(actor, trip, "created", str(trip))


@merge_step(Stage.RECORDS)
def carry_codes(merge: Merge) -> None:
    """Where both incidents have a code for the same units, the surviving incident keeps its own."""
    kept = CodeAssignment.objects.filter(scope_id=merge.survivor.id)
    taken = set(kept.values_list("agency", "resource", "kind", "type"))
    for each in CodeAssignment.objects.filter(scope_id=merge.duplicate.id):
        if (each.agency_id, each.resource_id, each.kind, each.type) not in taken:
            each.scope_id = merge.survivor.id
            writing.save(merge.actor, each, "merged", f"From {merge.duplicate}: {each}")
