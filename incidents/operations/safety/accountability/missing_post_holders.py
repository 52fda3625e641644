"""Reporting that someone who holds a post, and has no check-in, is missing."""

from agencies.people.models import Person
from core.access.actor import Actor
from core.journal.work import action
from core.problems import Conflict
from core.records import VIEW
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.termination import reopen_for_emergency
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.crews import crew_at_other_incidents
from incidents.operations.resources.check_ins.rules import require_not_checked_in
from incidents.operations.safety.accountability import roll_calls
from incidents.operations.safety.accountability.models import RollCall
from incidents.operations.safety.emergencies.actions import send_emergency
from incidents.operations.safety.emergencies.models import Emergency


@action
def report_post_holder_missing(*, actor: Actor, roll_call: RollCall, person: Person) -> RollCall:
    """Report that one of a PAR's `post_holders` is missing. Returns the PAR that is in progress.

    This checks them in, and lists them as missing until they are found. If they are on record as
    being somewhere else, it sends a mayday for them instead.
    """
    actor.authorize(VIEW, roll_call)
    incident = roll_call.incident
    if unit := roll_calls.unit_carrying(incident, person):
        return roll_calls.report_missing(actor=actor, check_in=unit, missing=[person.name])
    post = roll_calls.holder_to_answer_for(actor, roll_call, person)["post"]
    reopen_for_emergency(actor, incident, f"{person} is missing")
    if _is_on_record_elsewhere(actor, incident, person):
        message = f"{person} is missing. Last assignment: {post}."
        mayday = Emergency.Kind.MAYDAY
        send_emergency(actor=actor.as_system(), incident=incident, kind=mayday, message=message)
        return RollCall.current_in(incident).get()
    unit = check_in(actor=actor.as_system(), incident=incident, person=person)
    return roll_calls.list_as_missing(actor, unit, [person.name], assignment=post)


def _is_on_record_elsewhere(actor: Actor, incident: Incident, person: Person) -> bool:
    try:
        require_not_checked_in(actor, person, incident=incident)
    except Conflict:
        return True
    return str(person.id) in crew_at_other_incidents(person.agency, incident)
