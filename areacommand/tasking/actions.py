from typing import Any

from agencies.people.models import Person
from areacommand.centers.access import ASSIGN_TASKS
from areacommand.centers.models import Center
from areacommand.oversight.models import AreaCommand
from areacommand.tasking.models import Task
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.journal.work import action
from core.problems import Conflict
from core.records import VIEW


@action
def assign_task(*, actor: Actor, scope: Center, owner: Person, **details: Any) -> Task:
    """Assign a task. While it is open, its owner can see the area command or EOC."""
    actor.authorize(ASSIGN_TASKS, scope)
    task = Task.within(scope, owner=owner, owner_name=owner.name, **details)
    return writing.save(actor, task, "assigned", f"Task for {owner}: {task}")


@action
def update_task(*, actor: Actor, task: Task, **changes: Any) -> Task:
    """Edit a task's text or due time, or reassign it."""
    actor.authorize(ASSIGN_TASKS, task)
    _ensure_open(task)
    return writing.amend(
        actor, task, changes | {"owner_name": changes.get("owner", task.owner).name}
    )


@action
def complete_task(*, actor: Actor, task: Task, outcome: str = "") -> Task:
    """Mark a task as done."""
    actor.authorize(VIEW if task.owner_id == actor.person_id else ASSIGN_TASKS, task)
    return _end(actor, task, Task.Status.DONE, outcome)


@action
def cancel_task(*, actor: Actor, task: Task, reason: str = "") -> Task:
    """Cancel a task."""
    actor.authorize(ASSIGN_TASKS, task)
    return _end(actor, task, Task.Status.CANCELLED, reason)


@follows(AreaCommand)
def cancel_on_standing_down(area_command: AreaCommand) -> None:
    if area_command.ended_at:
        for task in Task.objects.filter(scope_id=area_command.id, status=Task.Status.OPEN):
            cancel_task(actor=MACS, task=task, reason=f"{area_command} stood down")


def _end(actor: Actor, task: Task, status: str, outcome: str) -> Task:
    _ensure_open(task)
    task.status, task.outcome, task.ended_at = status, outcome, actor.now()
    summary = f"Task {task.get_status_display().lower()}, {task}"
    return writing.save(actor, task, status, writing.with_reason(summary, outcome))


def _ensure_open(task: Task) -> None:
    if task.status != Task.Status.OPEN:
        raise Conflict(
            f"This task is already {task.get_status_display().lower()}.", code="already_ended"
        )
