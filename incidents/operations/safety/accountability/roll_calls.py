from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID

from agencies.people.models import Person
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
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.commanders.termination import reopen_for_emergency
from incidents.operations.command.complex_parts.models import parts_of
from incidents.operations.organization.chart.models import Element, staff_of, supervises
from incidents.operations.resources.check_ins.assignments import ensure_may_report_for
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_on_scene, on_scene
from incidents.operations.safety.accountability.missing import missing_names, record_missing
from incidents.operations.safety.accountability.models import PostHolder, RollCall, RollCallAnswer
from incidents.operations.safety.accountability.post_holders import post_holders_in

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
    person: Person | None = None,
    missing: Sequence[str] = (),
    present: int | None = None,
) -> RollCall:
    """Answer a PAR for a unit, for a `person` who holds a post, or for everyone in an element.

    With none of those, you answer for yourself. An answer for one unit can name anyone who is
    missing. No answer marks a missing person as found. An answer that reports someone missing is
    recorded even if the PAR has ended.
    """
    actor.authorize(VIEW, roll_call)
    named = [each for each in (check_in, element, person) if each]
    if len(named) > 1 or not (named or actor.responsible_person_id):
        raise Invalid("Answer for one unit, element or person.", field="check_in")
    if check_in:
        lock(check_in)
        if missing_names(check_in, missing, present):
            return report_missing(actor=actor, check_in=check_in, missing=missing, present=present)
        _answer_for_unit(actor, roll_call, check_in)
    elif missing or present is not None:
        raise Invalid(
            "Choose the unit that they are missing from.",
            field="check_in",
            next_step="If they hold a post and have no unit, report them missing by name.",
        )
    elif element:
        _answer_for_element(actor, roll_call, element)
    else:
        person = person or Person.objects.get(pk=str(actor.responsible_person_id))
        _answer_for_person(actor, roll_call, person)
    _count_acting_commander(actor, roll_call)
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
    return list_as_missing(actor, check_in, names)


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
    still_awaited = []
    for earlier in RollCall.objects.current().filter(incident=incident):
        earlier.outcome, still_awaited = Outcome.RESTARTED, earlier.awaited
        # An emergency that was delayed by a bad connection may be older than the PAR that it
        # restarts, so the earlier PAR ends at the current time.
        writing.end(Actor(actor.account), earlier, f"{earlier} restarted")
    roll_call = RollCall(incident=incident, cause=cause, post_holders=still_awaited, **details)
    roll_call.post_holders = post_holders_in(roll_call)
    roll_call.unanswered = on_scene(incident).count() + len(roll_call.awaited)
    writing.start(actor, roll_call, f"{roll_call} started")
    if cause != RollCall.Cause.MAYDAY:
        _count_acting_commander(actor, roll_call)
    for part in parts_of(incident):
        lock(part.incident)
        begin_roll_call(actor, part.incident, cause)
    return roll_call


def list_as_missing(
    actor: Actor, unit: CheckIn, names: list[str], assignment: str = ""
) -> RollCall:
    """List people as missing. The calling action must already have checked the actor's rights."""
    incident = unit.incident
    reopen_for_emergency(actor, incident, f"someone is missing from {unit}")
    roll_call = RollCall.objects.current().filter(incident=incident).first()
    roll_call = roll_call or begin_roll_call(actor, incident, RollCall.Cause.MISSING_PERSON)
    record_missing(actor, unit, names, assignment)
    _record(actor, roll_call, unit, names)
    return roll_call


def unit_carrying(incident: Incident, person: Person) -> CheckIn | None:
    return next((unit for unit in on_scene(incident) if has_crew_member(unit, person)), None)


def holder_to_answer_for(actor: Actor, roll_call: RollCall, person: Person) -> PostHolder:
    """Return a post holder, if the actor is that person, is over them, or accounts for everyone."""
    if not (person.id == actor.person_id or actor.may(roles.ACCOUNT_FOR_CREWS, roll_call)):
        posts = staff_of(roll_call.incident).filter(person=person)
        if not any(supervises(actor.person_id, post.element) for post in posts):
            raise missing_right_error(roles.ACCOUNT_FOR_CREWS)
    for holder in post_holders_in(roll_call):
        if holder["person"] == str(person.id):
            return holder
    raise Invalid(
        f"{person} holds no post here and is not checked in.",
        field="person",
        next_step="Choose the unit, element or person that you are answering for.",
    )


def _answer_for_unit(actor: Actor, roll_call: RollCall, unit: CheckIn) -> None:
    ensure_same_incident(unit, roll_call.incident, field="check_in")
    ensure_may_report_for(actor, unit)
    if not roll_call.ended_at:
        ensure_on_scene(unit)
        _record(actor, roll_call, unit, [])


def _answer_for_person(actor: Actor, roll_call: RollCall, person: Person) -> None:
    unit = unit_carrying(roll_call.incident, person)
    if unit and unit.person_id:
        _answer_for_unit(actor, roll_call, unit)
    elif unit:
        raise Invalid(
            f"{person} is counted with {unit}.", field="person", next_step="Answer for the unit."
        )
    else:
        holder_to_answer_for(actor, roll_call, person)
        _record_holders(actor, roll_call, {person.id})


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
    posts = [post for post in (node.all_posts if node else ()) if post.started_at <= answered_at]
    in_distress = {e.sender_person_id for e in board.emergencies if e.is_unplaced_mayday}
    _record_holders(actor, roll_call, {post.person_id for post in posts} - in_distress)


def _count_acting_commander(actor: Actor, roll_call: RollCall) -> None:
    """A commander who is running the PAR does not also need to answer it."""
    person_id = actor.responsible_person_id
    if person_id and commanders_of(roll_call.incident).filter(person=person_id).exists():
        _record_holders(actor, roll_call, {person_id})


def _record_holders(actor: Actor, roll_call: RollCall, person_ids: Collection[UUID | None]) -> None:
    if roll_call.ended_at:
        return
    roll_call.post_holders = post_holders_in(roll_call)
    for holder in roll_call.awaited:
        if UUID(holder["person"]) in person_ids:
            holder["answered_by"] = actor.responsible_name
            holder["answered_at"] = actor.no_earlier_than(roll_call.started_at).now().isoformat()
            writing.save(actor, roll_call, "answered", f"PAR, {holder['name']}: accounted for")


def _record(actor: Actor, roll_call: RollCall, unit: CheckIn, missing: list[str]) -> None:
    unit_answer = roll_call.answers.filter(check_in=unit).first() or RollCallAnswer(
        incident=roll_call.incident, roll_call=roll_call, check_in=unit
    )
    unit_answer.missing, unit_answer.answered_by = missing, actor.responsible_name
    unit_answer.answered_at = actor.no_earlier_than(roll_call.started_at).now()
    result = f"missing {listed(missing, 100)}" if missing else "all here"
    writing.save(actor, unit_answer, "recorded", f"PAR, {unit}: {result}")
