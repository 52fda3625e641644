from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents import roles
from incidents.accountability.models import RollCall
from incidents.accountability.roll_calls import begin_roll_call
from incidents.board.board import Board
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.emergencies.queries import yet_to_acknowledge
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from incidents.resources.queries import ensure_here

Kind = Emergency.Kind
ORDERS_OF_SAFETY = {Kind.STOP_WORK, Kind.EVACUATION}


@action
def send_emergency(*, actor: Actor, incident: Incident, kind: str, **details: Any) -> Emergency:
    """Send an emergency. Only `kind` is needed; the rest can follow.

    Anyone on the incident may send a mayday, emergency traffic or a retreat. The safety officer
    and command may also stop work or evacuate. A mayday, retreat or evacuation begins a roll call.
    """
    actor.authorize(roles.STOP_WORK if kind in ORDERS_OF_SAFETY else roles.REPORT, incident)
    if incident.merged_into and actor.may(roles.REPORT, incident.merged_into):
        return send_emergency(actor=actor, incident=incident.merged_into, kind=kind, **details)
    incident_closed(incident)
    _check_references(incident, details)
    board = Board(incident)
    emergency = Emergency(
        incident=incident,
        kind=kind,
        sender=actor.account,
        sender_person_id=actor.speaker_id,
        sender_name=actor.speaker,
        **details,
    )
    if not emergency.check_in and actor.speaker_id:
        me = str(actor.speaker_id)
        own = (unit for unit in board.on_scene if any(each["person"] == me for each in unit.crew))
        emergency.check_in = next(own, None)
    if emergency.check_in and not emergency.place:
        entry = board.in_zone.get(emergency.check_in.id)
        emergency.place = (entry and entry.place) or emergency.check_in.place
    emergency.awaiting = yet_to_acknowledge(board, emergency)
    writing.start(actor, emergency, _told(emergency))
    if kind in RollCall.Cause.values:
        begin_roll_call(actor, incident, kind)
    return emergency


@action
def update_emergency(*, actor: Actor, emergency: Emergency, **changes: Any) -> Emergency:
    """Add what has become known: who, where and what."""
    actor.authorize(roles.REPORT, emergency)
    _check_references(emergency.incident, changes)
    for name, value in changes.items():
        setattr(emergency, name, value)
    return writing.save(actor, emergency, "described", _told(emergency))


@action
def acknowledge(*, actor: Actor, emergency: Emergency) -> Emergency:
    """Say that you have heard it; or with `on_behalf_of`, that someone has by radio."""
    actor.authorize(roles.REPORT, emergency)
    who: dict[str, Any] = {
        "person_id": actor.speaker_id,
        "account": None if actor.acts_for_another else actor.account,
    }
    if not emergency.acknowledgements.filter(**who).exists():
        heard = EmergencyAcknowledgement(
            incident=emergency.incident,
            emergency=emergency,
            name=actor.speaker,
            # Never refused for its time: a slow device must still be able to silence its alarm.
            acknowledged_at=max(actor.now(), emergency.started_at),
            **who,
        )
        writing.save(actor, heard, "created", f"{heard} acknowledged the {emergency}")
    return emergency


@action
def end_emergency(*, actor: Actor, emergency: Emergency, reason: str) -> Emergency:
    """As command, declare it over, and say how it ended."""
    actor.authorize(roles.CHANGE_COMMAND, emergency)
    return finish(actor, emergency, reason)


def finish(actor: Actor, emergency: Emergency, reason: str) -> Emergency:
    emergency.awaiting = []
    return writing.end(actor, emergency, f"{emergency} ended", reason=reason)


def _check_references(incident: Incident, details: dict[str, Any]) -> None:
    for field in ("check_in", "element"):
        if record := details.get(field):
            ensure_here(record, incident, field=field)


def _told(emergency: Emergency) -> str:
    where = [emergency.check_in, emergency.element, emergency.place]
    heading = ", ".join(
        map(str, filter(None, [f"{emergency} from {emergency.sender_name}", *where]))
    )
    return writing.with_reason(heading, emergency.message)
