"""Merges a duplicate incident into the surviving incident.

Records about the emergency itself move, and keep their ids and times. Records about how the
duplicate was managed (its objectives, periods and PARs) end, and stay with the duplicate. Its
commanders and staff are given posts at the surviving incident.
"""

from itertools import chain

from core.access.actor import Actor
from core.deadlines.models import Deadline
from core.deadlines.timers import cancel_deadline
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.base.merging import STEPS, Merge, Stage, blanks_filled, merge_step
from incidents.merging.command import carry_command, carry_leader
from incidents.operations.command.commanders.queries import command_of
from incidents.operations.command.commanders.termination import require_ready_to_terminate
from incidents.operations.command.complex_parts.models import parts_of

DETAILS = ["location", "description", "origin", "complexity", "sitrep_hours", "sitreps_owed_from"]
DETAILS += ["default_jurisdiction"]

merge_step(Stage.COMMAND)(carry_command)
merge_step(Stage.COMMAND)(carry_leader)


@action
def merge_incident(
    *, actor: Actor, incident: Incident, into: Incident, reason: str = ""
) -> Incident:
    """Merge this duplicate into the surviving incident and close it.

    The response is the surviving incident.
    """
    lock_scopes(incident.ref, into.ref)
    actor.authorize(roles.CLOSE, incident)
    actor.authorize(roles.EDIT, into)
    if incident == into:
        raise Invalid("Choose a different incident.", field="into")
    require_open(incident)
    require_open(into)
    if incident.is_exercise != into.is_exercise or incident.is_restricted != into.is_restricted:
        raise Conflict(
            "To be merged, both incidents must be exercises or both real, "
            "and both restricted or both unrestricted.",
            code="cannot_merge",
            field="into",
        )
    if parts_of(incident).exists():
        raise Conflict(
            f"{incident} is a complex.",
            code="cannot_merge",
            next_step="Split its incidents out first.",
        )
    require_ready_to_terminate(incident, resources_move_on=True)
    for deadline in Deadline.objects.filter(scope_id=incident.id, status=Deadline.Status.PENDING):
        cancel_deadline(deadline)
    merge = Merge(actor, incident, into, may_give_command=_may_give_command(actor, into))
    for step in chain.from_iterable(STEPS.values()):
        step(merge)

    incident.status, incident.merged_into = Incident.Status.CLOSED, into
    incident.closed_at = actor.now(not_before=min(incident.started_at, incident.created_at))
    summary = writing.with_reason(f"{incident} ({incident.number}) merged into {into}", reason)
    writing.save(actor, incident, "merged", summary)
    _fill_blanks(into, incident)
    return writing.save(actor, into, "absorbed", summary)


def _may_give_command(actor: Actor, survivor: Incident) -> bool:
    if command_of(survivor) is None and actor.may(roles.REOPEN, survivor):
        return True
    return actor.may(roles.CHANGE_COMMAND, survivor)


def _fill_blanks(survivor: Incident, duplicate: Incident) -> None:
    survivor.alarm = max(survivor.alarm, duplicate.alarm)
    survivor.started_at = min(survivor.started_at, duplicate.started_at)
    for name, value in blanks_filled(survivor, duplicate, *DETAILS).items():
        setattr(survivor, name, value)
    if survivor.kind == Incident.Kind.OTHER:
        survivor.kind = duplicate.kind
    if survivor.latitude is None:
        survivor.latitude, survivor.longitude = duplicate.latitude, duplicate.longitude
