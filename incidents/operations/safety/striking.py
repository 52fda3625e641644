"""A strike never stands in for accounting for someone. It waits until the danger is over."""

from agencies.people.models import Person
from core.corrections.dependents import struck_with, used_outside_keys
from core.corrections.strike_terms import strikable, struck_in_place
from core.corrections.striking import Strike, cannot_strike
from incidents.base import roles
from incidents.base.incident.substance import is_substance
from incidents.operations.board.board import Board
from incidents.operations.safety.accountability.models import (
    MissingPerson,
    RollCall,
    RollCallAnswer,
    ZoneEntry,
)
from incidents.operations.safety.accountability.zone import leave_zone
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.operations.safety.hazards.models import Hazard


def _require_emergency_over(strike: Strike, emergency: Emergency) -> None:
    if not emergency.ended_at:
        raise cannot_strike(
            f"The {emergency} is still active.", "Have command end it, and then strike it."
        )


def _require_found(strike: Strike, person: MissingPerson) -> None:
    if not person.ended_at:
        raise cannot_strike(
            f"{person} is still listed as missing.",
            "Record that they have been found, and then strike the entry.",
        )


def _require_all_quiet(strike: Strike, roll_call: RollCall) -> None:
    """Without this PAR, an earlier one would be the latest, and could end an emergency."""
    board = Board(roll_call.incident)
    if board.open_roll_call or board.emergencies or board.missing_persons:
        raise cannot_strike(
            "A PAR cannot be struck during a PAR or an emergency, or while someone is missing.",
            "Account for everyone and end the emergency, and then strike it.",
        )


def _require_open_roll_call(strike: Strike, answer: RollCallAnswer) -> None:
    if answer.roll_call.ended_at:
        raise cannot_strike(
            f"The {answer.roll_call} has ended, and it counted this answer.",
            "If the crew was not accounted for, start a new PAR.",
        )


def _leave_zone(strike: Strike, entry: ZoneEntry) -> None:
    if entry.ended_at:
        return
    board = Board(entry.incident)
    if board.open_roll_call or board.emergencies or entry.check_in_id in board.in_distress:
        raise cannot_strike(
            f"{entry.check_in} is shown in the hazard zone during a PAR or an emergency.",
            "Confirm that the crew is out and record that, and then strike the entry.",
        )
    leave_zone(actor=strike.actor, zone_entry=entry)


strikable(Emergency, by=(roles.CHANGE_COMMAND, roles.CORRECT), first=_require_emergency_over)
strikable(
    EmergencyAcknowledgement, by=(roles.ACCOUNT_FOR_CREWS, roles.CORRECT), or_author=roles.REPORT
)
strikable(MissingPerson, by=(roles.ACCOUNT_FOR_CREWS, roles.CORRECT), first=_require_found)
strikable(RollCall, by=(roles.CHANGE_COMMAND, roles.CORRECT), first=_require_all_quiet)
strikable(
    RollCallAnswer,
    by=(roles.ACCOUNT_FOR_CREWS, roles.CORRECT),
    or_author=roles.REPORT,
    first=_require_open_roll_call,
)
strikable(
    ZoneEntry,
    by=(roles.ACCOUNT_FOR_CREWS, roles.CORRECT),
    or_author=roles.REPORT,
    first=_leave_zone,
)
strikable(Hazard, by=(roles.STOP_WORK, roles.CORRECT), or_author=roles.REPORT)
strikable(Hospital, by=(roles.DIRECT, roles.EDIT, roles.DRAFT_PLAN), or_author=roles.REPORT)
struck_in_place(Patient)

struck_with("check_in", RollCallAnswer, ZoneEntry)
struck_with("emergency", EmergencyAcknowledgement)
struck_with("roll_call", RollCallAnswer)
used_outside_keys(Person, lambda it: RollCall.objects.filter(post_holders__icontains=str(it.id)))

is_substance(Emergency)
is_substance(Patient, status__in=set(Patient.Status) - {Patient.Status.STRUCK})
