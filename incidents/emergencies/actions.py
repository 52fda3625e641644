from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from incidents import roles
from incidents.accountability.models import RollCall
from incidents.accountability.roll_calls import begin_roll_call
from incidents.board.board import Board
from incidents.complexes.queries import parts_of
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.emergencies.queries import yet_to_acknowledge
from incidents.register.actions import reopen_for_emergency
from incidents.register.forwarding import authorize_report
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from incidents.resources.models import CheckIn
from incidents.resources.queries import ensure_here

Kind = Emergency.Kind
ORDERS_OF_SAFETY = {Kind.STOP_WORK, Kind.EVACUATION}


@action
def send_emergency(*, actor: Actor, incident: Incident, kind: str, **details: Any) -> Emergency:
    """Send an emergency. Only `kind` is needed; the rest can follow.

    Anyone on the incident may send a mayday, emergency traffic or a retreat. The safety officer
    and command may also stop work or evacuate. A mayday, retreat or evacuation begins a roll call.
    A complex passes it on to the incidents concerned.
    """
    right = roles.STOP_WORK if kind in ORDERS_OF_SAFETY else roles.REPORT
    incident = authorize_report(actor, right, incident)
    parts = list(parts_of(incident))
    lock(*(part.incident for part in parts))
    if kind == Kind.MAYDAY:
        reopen_for_emergency(actor, incident, "a mayday")
        for part in parts:
            unit = details.get("check_in") or _senders_unit(actor, Board(part.incident))
            if unit and unit.incident_id == part.incident_id:
                incident, parts = part.incident, []
    incident_closed(incident)
    emergency = _sound(actor, incident, kind, **details)
    for part in parts if kind != Kind.MAYDAY else ():
        if emergency.element is None or emergency.element in part.element.lineage:
            _sound(actor, part.incident, kind, message=emergency.message, place=emergency.place)
    if kind in RollCall.Cause.values:
        begin_roll_call(actor, incident, kind)
    return emergency


@action
def update_emergency(*, actor: Actor, emergency: Emergency, **changes: Any) -> Emergency:
    """Add what has become known. Only its sender, or whoever calls the roll, replaces anything."""
    actor.authorize(roles.REPORT, emergency)
    if unit := changes.get("check_in"):
        ensure_here(unit, emergency.incident, field="check_in")
    may_replace = emergency.sender == actor.account or actor.may(roles.ACCOUNT_FOR_CREWS, emergency)
    for name, value in changes.items():
        known = getattr(emergency, name)
        if may_replace or not known:
            setattr(emergency, name, value)
        elif value and name != "check_in":
            setattr(emergency, name, value if known in value else f"{known}; {value}")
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
            acknowledged_at=actor.no_earlier_than(emergency.started_at).now(),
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


def _sound(actor: Actor, incident: Incident, kind: str, **details: Any) -> Emergency:
    board = Board(incident)
    for field in ("check_in", "element"):
        # One of another incident, as after a merge, is no reason to refuse a call for help.
        if (named := details.get(field)) and named.incident_id != incident.id:
            del details[field]
            if actor.may_see(named):
                details["place"] = ", ".join(filter(None, [str(named), details.get("place")]))[:200]
    emergency = Emergency(
        incident=incident,
        kind=kind,
        sender=actor.account,
        sender_person_id=actor.speaker_id,
        sender_name=actor.speaker,
        **details,
    )
    emergency.check_in = emergency.check_in or _senders_unit(actor, board)
    if emergency.check_in and not emergency.place:
        entry = board.in_zone.get(emergency.check_in.id)
        emergency.place = (entry and entry.place) or emergency.check_in.place
    emergency.awaiting = yet_to_acknowledge(board, emergency)
    return writing.start(actor, emergency, _told(emergency))


def _senders_unit(actor: Actor, board: Board) -> CheckIn | None:
    """Someone outside the zone who accounts for every crew is more likely relaying another's."""
    me = str(actor.speaker_id)
    for unit in board.on_scene:
        if any(each["person"] == me for each in unit.crew):
            relays = not actor.acts_for_another and actor.may(roles.ACCOUNT_FOR_CREWS, unit)
            return None if relays and unit.id not in board.in_zone else unit
    return None


def _told(emergency: Emergency) -> str:
    where = [emergency.check_in, emergency.element, emergency.place]
    heading = ", ".join(
        map(str, filter(None, [f"{emergency} from {emergency.sender_name}", *where]))
    )
    return writing.with_reason(heading, emergency.message)
