"""Reads what a unit or a request has been, so that editing it cannot take it past an approval."""

from typing import Any

import orjson
from django.db.models import QuerySet

from areacommand.oversight.models import AreaCommand
from core.journal.models import Event
from core.journal.work import pending_events
from core.records import Record
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn


def critical_kinds_of(unit: CheckIn, area_command: AreaCommand) -> set[str]:
    """Return the critical kinds that a unit has had during its stay, here or in the inventory."""
    kinds = {unit.kind, *earlier_values(unit, "kind")}
    resource_ids = {str(unit.resource_id or ""), *earlier_values(unit, "resource")}
    for resource_id in filter(None, resource_ids):
        listings = Event.objects.filter(subject_id=resource_id).order_by("-seq")
        during = listings.filter(recorded_at__gte=unit.created_at)
        at_start = listings.filter(recorded_at__lt=unit.created_at)[:1]
        kinds |= {_state(each)["kind"] for each in [*during, *at_start]}
    return kinds & set(area_command.critical_kinds)


def has_become_critical(unit: CheckIn, area_command: AreaCommand) -> bool:
    """Return whether the current action gave a unit a critical kind, or made it another unit."""
    kinds = {unit.kind} - earlier_values(unit, "kind")
    if unit.resource and str(unit.resource_id) not in earlier_values(unit, "resource"):
        kinds.add(unit.resource.kind)
    return not kinds.isdisjoint(area_command.critical_kinds)


def ever_numbered(request: ResourceRequest) -> QuerySet[CheckIn]:
    """Return the incident's check-ins that have had this request's number at any time."""
    numbered = Event.objects.filter(
        scope_id=request.scope.id,
        subject_kind=CheckIn.subject_kind,
        data__icontains=f'"order_number":"{request.order_number}"',
    )
    return CheckIn.objects.filter(id__in=numbered.values("subject_id"))


def earlier_values(record: Record, field: str) -> set[str]:
    """Return every value that a field had before the current action."""
    return {_state(each)[field] for each in Event.objects.filter(subject_id=record.id)}


def exceeds_approval(request: ResourceRequest) -> bool:
    """Return whether an approved request now asks for another kind, a better type or more units."""
    stored = Event.objects.filter(subject_id=request.id, type="resource_request.approved")
    approvals = [
        each
        for each in [*stored.order_by("seq"), *pending_events()]
        if each.subject_id == request.id and each.type == "resource_request.approved"
    ]
    approved = _state(approvals[-1])
    return bool(
        request.kind != approved["kind"]
        or request.quantity > approved["quantity"]
        or (request.type or 99) < (approved["type"] or 99)
    )


def _state(event: Event) -> dict[str, Any]:
    state: dict[str, Any] = orjson.loads(event.data)
    return state
