from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.planning.improvements.models import ImprovementItem

Status = ImprovementItem.Status


@action
def add_item(*, actor: Actor, incident: Incident, **details: Any) -> ImprovementItem:
    """Add an improvement item. Any participant can, even after the incident has closed."""
    incident = authorize_report(actor, roles.LOG, incident)
    item = ImprovementItem(incident=incident, author_name=actor.responsible_name, **details)
    return writing.save(actor, item, "created", f"To improve: {item}")


@action
def update_item(
    *, actor: Actor, improvement_item: ImprovementItem, **changes: Any
) -> ImprovementItem:
    """Edit an item that is open."""
    _authorize(actor, improvement_item)
    return writing.amend(actor, improvement_item, changes)


@action
def complete_item(
    *, actor: Actor, improvement_item: ImprovementItem, outcome: str = ""
) -> ImprovementItem:
    """Record that the corrective action has been taken."""
    return _settle(actor, improvement_item, Status.COMPLETED, outcome)


@action
def drop_item(*, actor: Actor, improvement_item: ImprovementItem, reason: str) -> ImprovementItem:
    """Drop an item. It stays in the after-action report, with the reason."""
    return _settle(actor, improvement_item, Status.DROPPED, reason)


def _authorize(actor: Actor, item: ImprovementItem) -> None:
    actor.authorize(roles.LOG, item)
    if item.status != Status.OPEN:
        raise Conflict(f"This item has been {item.status}.", code=f"already_{item.status}")


def _settle(actor: Actor, item: ImprovementItem, status: str, outcome: str) -> ImprovementItem:
    _authorize(actor, item)
    item.status, item.outcome = status, outcome
    return writing.save(actor, item, status, writing.with_reason(f"{item} ({status})", outcome))
