"""Closing an incident, which ends its command, and reopening it."""

from collections.abc import Collection

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.prepared import fetch
from core.problems import Conflict, Forbidden, Problem
from core.records import VIEW
from core.rules.catalog import refusal
from core.wording import listed
from incidents.base import roles
from incidents.base.closing import PREPARATIONS
from incidents.base.incident import rules
from incidents.base.incident.models import Incident
from incidents.base.reopening import RESTORERS, restorable_at
from incidents.base.restriction.actions import name_custodian
from incidents.operations.command.commanders.actions import begin_command
from incidents.operations.command.reports.models import Benchmark
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.check_ins.releasing import ALL_AGREE, release_all_except
from incidents.operations.safety.accountability.models import MissingPerson, RollCall
from incidents.operations.safety.emergencies.models import Emergency

# These benchmarks are struck when an incident is reopened, and must be reached again.
FINAL_BENCHMARKS = [Benchmark.Kind.UNDER_CONTROL, Benchmark.Kind.LAST_UNIT_CLEAR]


@refusal(
    "Command can be terminated only when no resource is on scene, nobody is missing, and no PAR or "
    "mayday is open.",
    code="cannot_terminate",
)
def require_ready_to_terminate(
    incident: Incident, *, resources_move_on: bool = False
) -> Problem | None:
    if fetch(lambda i: Emergency.current_in(i).filter(kind=Emergency.Kind.MAYDAY), incident):
        return Conflict("A mayday is open.", next_step="Command must end it first.")
    if missing := fetch(lambda i: MissingPerson.current_in(i), incident):
        return Conflict(f"Missing: {listed(missing)}.", next_step="Account for them first.")
    if fetch(lambda i: RollCall.current_in(i), incident):
        return Conflict("A PAR is in progress.", next_step="Finish the PAR first.")
    if not resources_move_on and (units := fetch(lambda i: on_scene(i).order_by("name"), incident)):
        return Conflict(f"Still on scene: {listed(units)}.", next_step="Release them first.")
    return None


@action
def close_incident(
    *, actor: Actor, incident: Incident, reason: str = "", release_all: bool = False
) -> Incident:
    """Terminate command and close the incident. Positions, periods and deadlines end with it."""
    actor.authorize(roles.CLOSE, incident)
    rules.require_open(incident)
    for prepare in PREPARATIONS:
        prepare(incident)
    if release_all:
        require_ready_to_terminate(incident, resources_move_on=True)
        release_all_except(actor=actor, incident=incident, hold=[], **ALL_AGREE)
    require_ready_to_terminate(incident)
    incident.status = Incident.Status.CLOSED
    incident.closed_at = actor.now(not_before=min(incident.started_at, incident.created_at))
    if incident.is_restricted:
        # Positions are about to end, and someone must still be able to see the incident.
        name_custodian(actor, incident)
    return writing.save(
        actor, incident, "closed", writing.with_reason(f"{incident} closed", reason)
    )


@action
def reopen_incident(
    *,
    actor: Actor,
    incident: Incident,
    reason: str,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    restore: Collection[str] = (),
) -> Incident:
    """Reopen a closed incident, as its lead agency or its last command, and say who commands.

    `restore` brings back what the closing ended, as far as it still exists. If you name nobody and
    do not restore command, it is kept for the lead agency or the last command to establish.
    """
    actor.authorize(VIEW, incident)
    if incident.is_open:
        raise Conflict(f"{incident} is already open.", code="already_open")
    if not actor.may(roles.REOPEN, incident):
        raise Forbidden(
            f"Only the lead agency or the last command can reopen {incident}.",
            next_step="Ask them to reopen it. A mayday reopens it immediately.",
            right=roles.REOPEN,
        )
    if incident.merged_into_id:
        raise Conflict(
            f"{incident} was a duplicate.",
            code="merged",
            next_step="Use the incident that it was merged into.",
        )
    restorable = restorable_at(incident) if restore else {}
    incident.status, incident.closed_at = Incident.Status.OPEN, None
    incident.struck_at = None
    ended = Benchmark.objects.filter(
        incident=incident, kind__in=FINAL_BENCHMARKS, element=None, struck_at=None
    )
    for benchmark in ended:
        benchmark.struck_at = max(actor.now(), benchmark.reached_at)
        writing.save(actor, benchmark, "struck", f"Struck (reopened): {benchmark}")
    writing.save(actor, incident, "reopened", f"{incident} reopened: {reason}")
    if person or name:
        person = identify_person(actor, person, name, agency or incident.agency)
        begin_command(actor, incident, person)
    for what, records in restorable.items():
        if what in restore:
            RESTORERS[what].restore(actor.as_system(), incident, records)
    return incident


def reopen_for_emergency(actor: Actor, incident: Incident, reason: str) -> None:
    """Reopen the incident, which may have closed while a call for help was queued offline."""
    lock(incident)
    if not incident.is_open:
        reopen_incident(actor=Actor(None, system_name=actor.name), incident=incident, reason=reason)
