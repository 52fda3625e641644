"""The actions that no delegation refuses."""

from collections.abc import Iterable

from agencies.inventory.models import ResourceKind
from areacommand.delegations.models import Delegation
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.records import Record
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, life_safety_purpose
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import active_requests_at
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.emergencies.models import Emergency

URGENT = ResourceRequest.Urgency.URGENT


def life_safety_reason(power: str, incident: Incident, about: Record | None) -> str:
    """Return what makes this a matter of life safety, or nothing if it is routine."""
    if purpose := life_safety_purpose():
        return purpose
    if power != OverseenAction.REQUEST_RESOURCES:
        return ""
    if _is_urgent(incident, about):
        return "an urgent request"
    if isinstance(about, CheckIn) and about.kind == ResourceKind.AMBULANCE:
        return "an ambulance"
    is_mayday = Emergency.current_in(incident).filter(kind=Emergency.Kind.MAYDAY).exists()
    return "help during a mayday" if is_mayday else ""


def record_exception(actor: Actor, delegations: Iterable[Delegation], reason: str) -> None:
    """Journal that these delegations were exceeded, which opens a warning."""
    for each in delegations:
        text = f"{actor.name} went beyond the delegation from {each.agency} for {reason}."
        lock(each)
        # One alarm orders several units.
        if each.last_exception != text:
            each.last_exception = text
            writing.save(actor, each, "exceeded", text)


def _is_urgent(incident: Incident, about: Record | None) -> bool:
    if isinstance(about, CheckIn):
        urgent = active_requests_at(incident).filter(urgency=URGENT)
        return about.order_number.upper() in {each.order_number for each in urgent}
    return isinstance(about, ResourceRequest) and about.urgency == URGENT
