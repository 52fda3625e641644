from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from incidents.accountability.models import RollCall, ZoneEntry
from incidents.board.board import Board
from incidents.command.models import Commander
from incidents.emergencies.actions import finish
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.emergencies.queries import yet_to_acknowledge
from incidents.organization.models import Appointment
from incidents.register.closing import on_close
from incidents.register.models import Incident


@follows_within(
    Incident, Emergency, EmergencyAcknowledgement, Appointment, Commander, RollCall, ZoneEntry
)
def settle_emergencies(incident: Incident) -> None:
    board = Board(incident)
    for emergency in board.emergencies:
        writing.amend(MACS, emergency, {"awaiting": yet_to_acknowledge(board, emergency)})
        if reason := _reason_to_end(board, emergency):
            finish(MACS, emergency, reason)


def _reason_to_end(board: Board, emergency: Emergency) -> str:
    """Return the reason to end an emergency automatically, or "" if it stays active.

    Only command can end a mayday. No emergency ends automatically before someone has heard it.
    """
    if emergency.kind == Emergency.Kind.MAYDAY or emergency.awaiting:
        return ""
    if emergency.empties_the_zone:
        roll_call = board.latest_roll_call
        if not roll_call or roll_call.outcome != RollCall.Outcome.COMPLETE:
            return ""
        node = board.nodes.get(emergency.element_id, board.nodes[None])
        if any(unit.id in board.in_zone for unit in node.all_units):
            return ""
        if roll_call.answers.exists():
            return "all are accounted for"
    return "acknowledged by all" if emergency.acknowledgements.exists() else ""


@on_close
def end_emergencies(actor: Actor, incident: Incident) -> None:
    for emergency in Board(incident).emergencies:
        finish(actor, emergency, "incident closed")
