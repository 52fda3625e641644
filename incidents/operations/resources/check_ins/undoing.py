"""Undoing a release that was a mistake."""

from bisect import insort
from collections.abc import Callable
from typing import Any

import orjson
from django.db.models import QuerySet

from core.access.actor import Actor
from core.corrections.amendable import Amendment
from core.corrections.amending import require_any
from core.journal import writing
from core.journal.models import Event
from core.ordering import run_order
from incidents.base import oversight, roles
from incidents.base.incident.rules import require_open
from incidents.operations.liaison.participation.actions import mark_expected, mark_present
from incidents.operations.organization.chart.models import elements_of
from incidents.operations.organization.chart.rules.refusals import require_valid_strike_team
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import Order

# What a release changes in a check-in, other than its time and the unit's place.
RESTORED_FIELDS = ["status", "status_since", "out_for", "working_since", "rested_at"]

# Takes the actor, the unit, and the events that were saved together with its release.
UndoStep = Callable[[Actor, CheckIn, QuerySet[Event]], None]
_steps: list[UndoStep] = []


def on_undone_release(step: UndoStep) -> UndoStep:
    """Register a function that restores what a release ended, or else refuses to."""
    insort(_steps, step, key=run_order)
    return step


def undo_release(amendment: Amendment[CheckIn]) -> None:
    """Put the unit back as it was just before its release. The caller must save it."""
    unit, actor, incident = amendment.record, amendment.actor, amendment.record.incident
    require_open(incident)
    require_any(amendment, roles.RELEASE_RESOURCES)
    events = Event.objects.filter(subject_id=unit.id).order_by("seq")
    release = events.filter(type="check_in.released").latest("seq")
    state = orjson.loads(events.filter(seq__lt=release.seq).latest("seq").data)
    for name in RESTORED_FIELDS:
        field: Any = CheckIn._meta.get_field(name)
        setattr(unit, name, field.to_python(state[name]))
    unit.element = elements_of(incident).filter(pk=state["element"]).first()
    require_valid_strike_team(unit.element, [unit])
    if unit.checked_in_at:
        mark_present(actor, incident, unit.agency)
    else:
        oversight.require_approval(actor, oversight.OverseenAction.ORDER_DIRECTLY, incident, unit)
        mark_expected(actor, incident, unit.agency)
    side_effects = Event.objects.filter(scope_id=release.scope_id, recorded_at=release.recorded_at)
    for step in _steps:
        step(actor, unit, side_effects)


@on_undone_release
def restore_order(actor: Actor, unit: CheckIn, side_effects: QuerySet[Event]) -> None:
    canceled = side_effects.filter(type="order.cancelled").values("subject_id")
    for order in unit.orders.filter(id__in=canceled):
        order.status = Order.Status.READ_BACK if order.read_back_at else Order.Status.SENT
        order.ended_at, unit.task = None, order.task
        writing.save(actor, order, "amended", f"Order to {unit} still stands: {order}")
