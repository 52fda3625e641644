from collections.abc import Sequence
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from mac.eoc.shifts.handover import draft_handover
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.access import STAFF_SHIFTS
from mac.eoc.staffing.models import Eoc, EocMember

Status = Shift.Status


@action
def plan_shift(
    *, actor: Actor, eoc: Eoc, members: Sequence[EocMember] = (), **details: Any
) -> Shift:
    """Plan a shift, staffed from the EOC's staff."""
    actor.authorize(STAFF_SHIFTS, eoc)
    shift = Shift(eoc=eoc, **details)
    check_shift(shift, members)
    return writing.save(
        actor, shift, "planned", f"Shift planned: {shift}", sets={"members": members}
    )


@action
def update_shift(
    *, actor: Actor, shift: Shift, members: Sequence[EocMember] | None = None, **changes: Any
) -> Shift:
    """Change a shift's times, its staff, or its handover notes."""
    actor.authorize(STAFF_SHIFTS, shift)
    _require_status(shift, Status.PLANNED, Status.ON_DUTY)
    check_shift(writing.amend(actor, shift, changes), members or ())
    if members is not None and set(members) != set(shift.members.all()):
        writing.save(actor, shift, "updated", f"{shift}: staff changed", sets={"members": members})
    return shift


@action
def take_over(*, actor: Actor, shift: Shift, notes: str = "") -> Shift:
    """Start a shift. The previous shift ends, and a handover summary is saved."""
    actor.authorize(STAFF_SHIFTS, shift)
    _require_status(shift, Status.PLANNED)
    shift.handover, shift.notes = draft_handover(shift.eoc), notes or shift.notes
    for outgoing in shift.eoc.shifts.filter(status=Status.ON_DUTY):
        end_shift(actor=actor, shift=outgoing, reason=f"relieved by {shift}")
    shift.status, shift.took_over_at = Status.ON_DUTY, actor.now()
    return writing.save(actor, shift, "took_over", f"{shift} is on duty")


@action
def end_shift(*, actor: Actor, shift: Shift, reason: str = "") -> Shift:
    """End a shift without relief, or cancel one that has not started."""
    actor.authorize(STAFF_SHIFTS, shift)
    _require_status(shift, Status.PLANNED, Status.ON_DUTY)
    shift.status = Status.OVER if shift.status == Status.ON_DUTY else Status.CANCELLED
    return writing.save(
        actor,
        shift,
        "ended",
        writing.with_reason(f"{shift} is {shift.get_status_display().lower()}", reason),
    )


def check_shift(shift: Shift, members: Sequence[EocMember]) -> None:
    if shift.ends_at <= shift.starts_at:
        raise Invalid("A shift must end after it starts.", field="ends_at")
    for member in members:
        if member.eoc_id != shift.eoc_id or member.ended_at:
            raise Invalid(f"{member} is not on the staff of {shift.eoc}.", field="members")


def _require_status(shift: Shift, *statuses: str) -> None:
    if shift.status not in statuses:
        raise Conflict(f"{shift} is {shift.get_status_display().lower()}.", code="out_of_order")
