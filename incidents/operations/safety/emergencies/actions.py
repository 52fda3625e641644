from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.termination import reopen_for_emergency
from incidents.operations.command.complex_parts.models import parts_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import RollCall
from incidents.operations.safety.accountability.roll_calls import begin_roll_call
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.operations.safety.emergencies.queries import yet_to_acknowledge

Kind = Emergency.Kind
SAFETY_ORDER_KINDS = {Kind.STOP_WORK, Kind.EVACUATION}


@action
def send_emergency(*, actor: Actor, incident: Incident, kind: str, **details: Any) -> Emergency:
    """Send an emergency. Only `kind` is required, and details can be added later.

    Anyone on the incident can send a mayday, emergency traffic or a retreat. The safety officer and
    command can also stop work or order an evacuation. A mayday, retreat or evacuation starts a PAR.
    A complex forwards the emergency to the affected incidents.
    """
    right = roles.STOP_WORK if kind in SAFETY_ORDER_KINDS else roles.REPORT
    incident = authorize_report(actor, right, incident)
    parts = list(parts_of(incident))
    lock(*(part.incident for part in parts))
    if kind == Kind.MAYDAY:
        reopen_for_emergency(actor, incident, "a mayday")
        for part in parts:
            unit = details.get("check_in") or _senders_unit(actor, Board(part.incident))
            if unit and unit.incident_id == part.incident_id:
                incident, parts = part.incident, []
    require_open(incident)
    emergency = _start_emergency(actor, incident, kind, **details)
    for part in parts if kind != Kind.MAYDAY else ():
        if emergency.element is None or emergency.element in part.element.lineage:
            _start_emergency(
                actor, part.incident, kind, message=emergency.message, place=emergency.place
            )
    if kind in RollCall.Cause.values:
        begin_roll_call(actor, incident, kind)
    return emergency


@action
def update_emergency(*, actor: Actor, emergency: Emergency, **changes: Any) -> Emergency:
    """Add details to an emergency.

    Only the sender, or someone with permission to start a PAR, can replace existing details.
    """
    actor.authorize(roles.REPORT, emergency)
    if unit := changes.get("check_in"):
        ensure_same_incident(unit, emergency.incident, field="check_in")
    may_replace = emergency.sender == actor.account or actor.may(roles.ACCOUNT_FOR_CREWS, emergency)
    for name, value in changes.items():
        known = getattr(emergency, name)
        if may_replace or not known:
            setattr(emergency, name, value)
        elif value and name != "check_in":
            setattr(emergency, name, value if known in value else f"{known}; {value}")
    return writing.save(actor, emergency, "described", _summary_of(emergency))


@action
def acknowledge(*, actor: Actor, emergency: Emergency) -> Emergency:
    """Acknowledge an emergency. Use `on_behalf_of` to record an acknowledgment made by radio."""
    actor.authorize(roles.REPORT, emergency)
    who: dict[str, Any] = {
        "person_id": actor.responsible_person_id,
        "account": None if actor.acts_for_another else actor.account,
    }
    if not emergency.acknowledgements.filter(**who).exists():
        acknowledgment = EmergencyAcknowledgement(
            incident=emergency.incident,
            emergency=emergency,
            name=actor.responsible_name,
            acknowledged_at=actor.no_earlier_than(emergency.started_at).now(),
            **who,
        )
        writing.save(
            actor, acknowledgment, "created", f"{acknowledgment} acknowledged the {emergency}"
        )
    return emergency


@action
def end_emergency(*, actor: Actor, emergency: Emergency, reason: str) -> Emergency:
    """Declare an emergency over, and record how it ended. Only command can do this."""
    actor.authorize(roles.CHANGE_COMMAND, emergency)
    return close_emergency(actor, emergency, reason)


def close_emergency(actor: Actor, emergency: Emergency, reason: str) -> Emergency:
    emergency.awaiting = []
    return writing.end(actor, emergency, f"{emergency} ended", reason=reason)


def _start_emergency(actor: Actor, incident: Incident, kind: str, **details: Any) -> Emergency:
    board = Board(incident)
    for field in ("check_in", "element"):
        # Never reject a call for help because it names a unit or element of another incident, which
        # can happen after a merge.
        if (named := details.get(field)) and named.incident_id != incident.id:
            del details[field]
            if actor.may_see(named):
                details["place"] = ", ".join(filter(None, [str(named), details.get("place")]))[:200]
    emergency = Emergency(
        incident=incident,
        kind=kind,
        sender=actor.account,
        sender_person_id=actor.responsible_person_id,
        sender_name=actor.responsible_name,
        **details,
    )
    emergency.check_in = emergency.check_in or _senders_unit(actor, board)
    if emergency.check_in and not emergency.place:
        entry = board.in_zone.get(emergency.check_in.id)
        emergency.place = (entry and entry.place) or emergency.check_in.place
    emergency.awaiting = yet_to_acknowledge(board, emergency)
    return writing.start(actor, emergency, _summary_of(emergency))


def _senders_unit(actor: Actor, board: Board) -> CheckIn | None:
    """Return the sender's own unit, unless they are probably relaying another crew's call.

    A sender who is outside the hazard zone and accounts for all crews is assumed to be relaying.
    """
    sender_id = str(actor.responsible_person_id)
    for unit in board.on_scene:
        if any(each["person"] == sender_id for each in unit.crew):
            is_relaying = not actor.acts_for_another and actor.may(roles.ACCOUNT_FOR_CREWS, unit)
            return None if is_relaying and unit.id not in board.in_zone else unit
    return None


def _summary_of(emergency: Emergency) -> str:
    where = [emergency.check_in, emergency.element, emergency.place]
    heading = ", ".join(
        map(str, filter(None, [f"{emergency} from {emergency.sender_name}", *where]))
    )
    return writing.with_reason(heading, emergency.message)
