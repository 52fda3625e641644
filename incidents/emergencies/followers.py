from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from incidents.accountability.models import RollCall
from incidents.board.board import Board
from incidents.command.models import Commander
from incidents.emergencies.actions import finish
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.emergencies.queries import yet_to_acknowledge
from incidents.organization.models import Appointment
from incidents.register.closing import on_close
from incidents.register.models import Incident


@follows_within(Incident, Emergency, EmergencyAcknowledgement, Appointment, Commander, RollCall)
def settle_emergencies(incident: Incident) -> None:
    board = Board(incident)
    for emergency in board.emergencies:
        writing.amend(MACS, emergency, {"awaiting": yet_to_acknowledge(board, emergency)})
        if reason := _why_it_is_over(board, emergency):
            finish(MACS, emergency, reason)


def _why_it_is_over(board: Board, emergency: Emergency) -> str:
    """Only command ends a mayday. Nothing ends by itself before anyone has heard it."""
    if emergency.kind == Emergency.Kind.MAYDAY:
        return ""
    roll_call = board.latest_roll_call
    if emergency.empties_the_zone and roll_call:
        if roll_call.outcome != RollCall.Outcome.COMPLETE:
            return ""
        if roll_call.answers.exists():
            return "all are accounted for"
    is_heard = not emergency.awaiting and emergency.acknowledgements.exists()
    return "acknowledged by all" if is_heard else ""


@on_close
def end_emergencies(actor: Actor, incident: Incident) -> None:
    for emergency in Board(incident).emergencies:
        finish(actor, emergency, "incident closed")
