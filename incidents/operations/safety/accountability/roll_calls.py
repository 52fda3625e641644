from collections.abc import Sequence
from typing import Any

from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.termination import reopen_for_emergency
from incidents.operations.command.complex_parts.models import parts_of
from incidents.operations.organization.chart.models import Element, supervises
from incidents.operations.resources.check_ins.assignments import ensure_may_report_for
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_on_scene, on_scene
from incidents.operations.safety.accountability.missing import missing_names, record_missing
from incidents.operations.safety.accountability.models import RollCall, RollCallAnswer

Outcome = RollCall.Outcome


@action
def start_roll_call(*, actor: Actor, incident: Incident, **details: Any) -> RollCall:
    """Start a personnel accountability report (PAR)."""
    actor.authorize(roles.ACCOUNT_FOR_CREWS, incident)
    require_open(incident)
    if RollCall.objects.current().filter(incident=incident).exists():
        raise Conflict(
            "A PAR is already in progress.",
            code="already_exists",
            next_step="Answer the current PAR.",
        )
    return begin_roll_call(actor, incident, RollCall.Cause.ROUTINE, **details)


@action
def answer(
    *,
    actor: Actor,
    roll_call: RollCall,
    check_in: CheckIn | None = None,
    element: Element | None = None,
    missing: Sequence[str] = (),
    present: int | None = None,
) -> RollCall:
    """Answer a PAR for one unit, or for all of an element's units that have not answered.

    An answer for one unit can name anyone who is missing. No answer marks a missing person as
    found. An answer that reports someone missing is recorded even if the PAR has ended.
    """
    actor.authorize(VIEW, roll_call)
    if (check_in is None) == (element is None):
        raise Invalid("Answer for either a unit or an element.", field="check_in")
    if check_in:
        lock(check_in)
        if missing_names(check_in, missing, present):
            return report_missing(actor=actor, check_in=check_in, missing=missing, present=present)
        ensure_same_incident(check_in, roll_call.incident, field="check_in")
        ensure_may_report_for(actor, check_in)
        if not roll_call.ended_at:
            ensure_on_scene(check_in)
            _record(actor, roll_call, check_in, [])
    elif missing or present is not None:
        raise Invalid("Choose the unit that they are missing from.", field="check_in")
    elif element:
        _answer_for_element(actor, roll_call, element)
    return roll_call


@action
def report_missing(
    *, actor: Actor, check_in: CheckIn, missing: Sequence[str] = (), present: int | None = None
) -> RollCall:
    """Report people missing from a unit. Returns the PAR, and starts one if none is in progress."""
    actor.authorize(VIEW, check_in)
    ensure_may_report_for(actor, check_in)
    if not (names := missing_names(check_in, missing, present)):
        raise Invalid("Enter who is missing, or how many people are present.", field="missing")
    incident = check_in.incident
    reopen_for_emergency(actor, incident, f"someone is missing from {check_in}")
    roll_call = RollCall.objects.current().filter(incident=incident).first()
    roll_call = roll_call or begin_roll_call(actor, incident, RollCall.Cause.MISSING_PERSON)
    record_missing(actor, check_in, names)
    _record(actor, roll_call, check_in, names)
    return roll_call


@action
def abandon(*, actor: Actor, roll_call: RollCall, reason: str) -> RollCall:
    """End a PAR that has not accounted for everyone. Only command can do this.

    Anyone who is missing stays listed as missing.
    """
    actor.authorize(roles.CHANGE_COMMAND, roll_call)
    roll_call.outcome = Outcome.ABANDONED
    return writing.end(actor, roll_call, f"{roll_call} ended before it was complete", reason=reason)


def begin_roll_call(actor: Actor, incident: Incident, cause: str, **details: Any) -> RollCall:
    """Start a PAR, restarting any that is in progress because its answers are now out of date.

    For a complex, this also starts a PAR at each incident in the complex.
    """
    for earlier in RollCall.objects.current().filter(incident=incident):
        earlier.outcome = Outcome.RESTARTED
        # An emergency that was delayed by a bad connection may be older than the PAR that it
        # restarts, so the earlier PAR ends at the current time.
        writing.end(Actor(actor.account), earlier, f"{earlier} restarted")
    for part in parts_of(incident):
        lock(part.incident)
        begin_roll_call(actor, part.incident, cause)
    roll_call = RollCall(
        incident=incident, cause=cause, unanswered=on_scene(incident).count(), **details
    )
    return writing.start(actor, roll_call, f"{roll_call} started")


def _answer_for_element(actor: Actor, roll_call: RollCall, element: Element) -> None:
    ensure_same_incident(element, roll_call.incident, field="element")
    if not (actor.may(roles.ACCOUNT_FOR_CREWS, roll_call) or supervises(actor.person_id, element)):
        raise missing_right_error(roles.ACCOUNT_FOR_CREWS)
    board = Board(roll_call.incident)
    node = None if roll_call.ended_at else board.nodes.get(element.id)
    # A supervisor's "all here" does not override a crew's own answer or cover a crew in distress.
    excluded = {*roll_call.answers.values_list("check_in", flat=True), *board.in_distress}
    answered_at = actor.no_earlier_than(roll_call.started_at).now()
    for unit in node.all_units if node else ():
        if unit.id not in excluded and unit.checked_in_at and unit.checked_in_at <= answered_at:
            _record(actor, roll_call, unit, [])


def _record(actor: Actor, roll_call: RollCall, unit: CheckIn, missing: list[str]) -> None:
    unit_answer = roll_call.answers.filter(check_in=unit).first() or RollCallAnswer(
        incident=roll_call.incident, roll_call=roll_call, check_in=unit
    )
    unit_answer.missing, unit_answer.answered_by = missing, actor.responsible_name
    unit_answer.answered_at = actor.no_earlier_than(roll_call.started_at).now()
    result = f"missing {listed(missing, 100)}" if missing else "all here"
    writing.save(actor, unit_answer, "recorded", f"PAR, {unit}: {result}")
