"""Finds the units that a plan could use now, and could not when it was calculated."""

from collections.abc import Collection
from typing import Any
from uuid import UUID

import orjson
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from agencies.inventory.models import Resource
from areacommand.allocation.optimizer.supply import Unit
from areacommand.bases.models import BaseOrder
from areacommand.centers.models import Center
from core.journal.models import Event
from incidents.base.incident.commitments import REAL
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.requests.models import Fill
from incidents.logistics.requests.queries import unfilled_at
from incidents.operations.resources.check_ins.models import CheckIn


def freed_since(
    cursor: int, centre: Center, kinds: Collection[str], *, with_exercises: bool
) -> list[Unit]:
    counted = Q() if with_exercises else REAL
    requests = list(unfilled_at(centre.ref).filter(counted, kind__in=kinds))
    wanted = {each.kind for each in requests}
    freed = _unavailable_at(cursor, centre, wanted, counted) if wanted else set()
    if not freed:
        return []
    # SciPy takes a while to import, and most processes never need it.
    from areacommand.allocation.optimizer.market import Need, open_markets

    return [
        unit
        for market in open_markets([Need(each, 0) for each in requests], {}, timezone.now())
        for column, unit in enumerate(market.units)
        if unit.id in freed
        and any(market.usable(row)[column] for row in range(len(market.requests)))
    ]


def _unavailable_at(cursor: int, centre: Center, kinds: set[str], counted: Q) -> set[UUID]:
    """Return the resources that were ruled out by a record that has since changed."""
    changed = Event.objects.filter(seq__gt=cursor).values("subject_id")
    units = Resource.objects.filter(id__in=changed, kind__in=kinds)
    listed = {
        UUID(then["id"])
        for then in _states_at(cursor, units)
        if then["is_in_service"] and then["kind"] in kinds and not then.get("is_exercise_only")
    }
    found = set(units.values_list("id", flat=True)) - listed

    replanned = Demobilization.objects.filter(id__in=changed).values("check_in")
    may_leave = Q(released_at__isnull=False) | Q(surplus_since__isnull=False)
    stays = CheckIn.objects.filter(counted, resource__kind__in=kinds).filter(
        (Q(id__in=changed) & may_leave) | Q(id__in=replanned)
    )
    planned = {
        then["check_in"]
        for then in _states_at(cursor, Demobilization.objects.filter(check_in__in=stays))
        if then["status"] in {"scheduled", "open"} and not then["reassign_to"]
    }
    held = [
        then
        for then in _states_at(cursor, stays)
        if not then["released_at"] and not _could_leave(then, then["id"] in planned)
    ]
    fills = Fill.objects.filter(counted, id__in=changed, resource__kind__in=kinds)
    held += [then for then in _states_at(cursor, fills) if Fill(status=then["status"]).is_promised]
    orders = BaseOrder.objects.filter(id__in=changed).exclude(area_command=centre.id)
    held += [
        then for then in _states_at(cursor, orders) if BaseOrder(status=then["status"]).is_open
    ]
    return found | {UUID(then["resource"]) for then in held if then["resource"]}


def _could_leave(stay: dict[str, Any], is_planned: bool) -> bool:
    is_surplus = stay["surplus_since"] and not stay["release_hold"]
    return bool(is_planned or is_surplus) and stay["out_for"] not in {"mechanical", "staffing"}


def _states_at(cursor: int, records: QuerySet[Any]) -> list[dict[str, Any]]:
    """Return the records that existed at the cursor, as the API showed them then."""
    earlier = Event.objects.filter(seq__lte=cursor, subject_id__in=records.values("id"))
    latest = earlier.values("subject_id").annotate(last=Max("seq")).values("last")
    return [orjson.loads(each.data) for each in Event.objects.filter(seq__in=latest)]
