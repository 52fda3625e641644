"""Lists the changes since a plan was calculated that could affect the plan."""

from collections.abc import Collection, Iterator
from typing import Any
from uuid import UUID

import orjson

from agencies.inventory.travel import pace_of
from areacommand.allocation.freed import freed_since
from areacommand.centers.models import Center
from areacommand.priorities.models import Ranking
from core.journal.models import Event
from incidents.base.incident.commitments import REAL
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.closures.models import RoadClosure

CLOSURE_CHANGES = ["road_closure.started", "road_closure.ended", "road_closure.struck"]
TERMS = ["outstanding", "type", "urgency", "needed_by", "days"]


def changes_since(
    cursor: int,
    centre: Center,
    kinds: Collection[str],
    *,
    with_exercises: bool = True,
    planned: Collection[UUID] = (),
) -> Iterator[str]:
    later = Event.objects.filter(seq__gt=cursor)
    if later.filter(scope_id=centre.id, subject_kind=Ranking.subject_kind).exists():
        yield "Priorities have been updated."
    moves = later.filter(subject_kind=RoadClosure.subject_kind, type__in=CLOSURE_CHANGES)
    closures = map(orjson.loads, moves.values_list("data", flat=True))
    drives = any(pace_of(each).uses_roads for each in kinds)
    if drives and any(with_exercises or not each["is_exercise"] for each in closures):
        yield "A road has been closed or reopened."
    changed = later.filter(subject_kind=ResourceRequest.subject_kind).values("subject_id")
    requests = ResourceRequest.objects.filter(id__in=changed, kind__in=kinds)
    if not with_exercises:
        requests = requests.filter(REAL)
    for request in requests.select_related("incident").order_by("created_at"):
        events = Event.objects.filter(subject_id=request.id).order_by("seq")
        then, now = (
            _open_terms(each.last(), centre) for each in (events.filter(seq__lte=cursor), events)
        )
        if then == now:
            continue
        if request.receiving_incident.is_restricted:
            yield "A request has been withdrawn."
        elif not then or not now:
            yield f"{request.incident} {'now' if now else 'no longer'} needs {request}."
        else:
            yield f"{request.incident} has changed {request}; {request.outstanding} still needed."
    for unit in freed_since(cursor, centre, kinds, with_exercises=with_exercises):
        # Whoever put the unit in the plan already knows.
        if unit.id not in planned:
            yield f"{unit.name} has become available."


def _open_terms(event: Event | None, centre: Center) -> list[Any]:
    state = orjson.loads(event.data) if event else {}
    is_open = state.get("handled_by") == str(centre.ref) and state["outstanding"]
    return [state[term] for term in TERMS] if is_open else []
