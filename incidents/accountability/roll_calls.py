from collections.abc import Sequence
from typing import Any

from core.access.actor import Actor, lacks
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from core.wording import listed
from incidents import roles
from incidents.accountability.models import RollCall, RollCallAnswer
from incidents.board.board import Board
from incidents.organization.models import Element
from incidents.organization.queries import supervises
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from incidents.resources.models import CheckIn
from incidents.resources.placing import ensure_may_speak_for
from incidents.resources.queries import ensure_here, ensure_on_scene, on_scene

Outcome = RollCall.Outcome
UNNAMED = "Someone not named"


@action
def call_roll(*, actor: Actor, incident: Incident, **details: Any) -> RollCall:
    """Begin a roll call."""
    actor.authorize(roles.ACCOUNT_FOR_CREWS, incident)
    incident_closed(incident)
    if RollCall.objects.current().filter(incident=incident).exists():
        raise Conflict("A roll call is under way.", code="already_exists", next_step="Answer it.")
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
    """Answer for one unit, naming anyone missing; or for all of an element's that have not.

    A unit's later answer replaces its earlier one, which is how someone is reported found.
    """
    actor.authorize(VIEW, roll_call)
    writing.ensure_current(roll_call)
    if (check_in is None) == (element is None):
        raise Invalid("Answer for either a unit or an element.", field="check_in")
    if check_in:
        lock(check_in)
        ensure_here(check_in, roll_call.incident, field="check_in")
        ensure_may_speak_for(actor, check_in)
        if not roll_call.answers.filter(check_in=check_in).exists():
            ensure_on_scene(check_in)
        _record(actor, roll_call, check_in, _missing_from(check_in, missing, present))
    elif missing or present is not None:
        raise Invalid("Say which unit they are missing from.", field="check_in")
    elif element:
        _answer_for_element(actor, roll_call, element)
    return roll_call


@action
def abandon(*, actor: Actor, roll_call: RollCall, reason: str) -> RollCall:
    """As command, end a roll call that does not have everyone."""
    actor.authorize(roles.CHANGE_COMMAND, roll_call)
    roll_call.outcome = Outcome.ABANDONED
    return writing.end(actor, roll_call, f"{roll_call} ended unfinished", reason=reason)


def begin_roll_call(actor: Actor, incident: Incident, cause: str, **details: Any) -> RollCall:
    """Earlier answers say nothing of what has happened since, but the missing stay missing."""
    still_missing: list[RollCallAnswer] = []
    for earlier in RollCall.objects.current().filter(incident=incident):
        still_missing = [each for each in earlier.answers.all() if each.missing]
        earlier.outcome = Outcome.RESTARTED
        # An emergency that waited on a bad link may be older than the roll call that it restarts.
        writing.end(Actor(actor.account), earlier, f"{earlier} restarted")
    roll_call = RollCall(
        incident=incident, cause=cause, unanswered=on_scene(incident).count(), **details
    )
    writing.start(Actor(actor.account) if still_missing else actor, roll_call, f"{roll_call} begun")
    for each in still_missing:
        carried = ("incident", "check_in", "missing", "assignment", "answered_by", "answered_at")
        again = RollCallAnswer(
            roll_call=roll_call, **{name: getattr(each, name) for name in carried}
        )
        writing.save(actor, again, "recorded", f"Still missing: {listed(each.missing, 100)}")
    return roll_call


def _answer_for_element(actor: Actor, roll_call: RollCall, element: Element) -> None:
    ensure_here(element, roll_call.incident, field="element")
    if not (actor.may(roles.ACCOUNT_FOR_CREWS, roll_call) or supervises(actor.person_id, element)):
        raise lacks(roles.ACCOUNT_FOR_CREWS)
    node = Board(roll_call.incident).nodes.get(element.id)
    answered = set(roll_call.answers.values_list("check_in", flat=True))
    for unit in node.all_units if node else ():
        # A supervisor's "all here" never cancels a crew's own report of someone missing.
        if unit.id not in answered:
            _record(actor, roll_call, unit, [])


def _missing_from(unit: CheckIn, names: Sequence[str], present: int | None) -> list[str]:
    roster = {each["name"].casefold(): each["name"] for each in unit.crew}
    # A name that is not on the roster is still someone missing, so it is never refused.
    missing = list(dict.fromkeys(roster.get(name.casefold(), name) for name in names))
    short = (unit.headcount or 0) - present - len(missing) if present is not None else 0
    return missing + [UNNAMED] * short


def _record(actor: Actor, roll_call: RollCall, unit: CheckIn, missing: list[str]) -> None:
    said = roll_call.answers.filter(check_in=unit).first() or RollCallAnswer(
        incident=roll_call.incident, roll_call=roll_call, check_in=unit
    )
    if not said.missing:
        entry = unit.zone_entries.order_by("started_at").last()
        seen = entry.place if entry and entry.place != unit.place else ""
        said.assignment = ", ".join(filter(None, [unit.assignment, seen]))
    said.missing, said.answered_by = missing, actor.speaker
    said.answered_at = actor.now(not_before=roll_call.started_at)
    word = f"MISSING {listed(missing, 100)}" if missing else "all accounted for"
    writing.save(actor, said, "recorded", f"Roll call, {unit}: {word}")
