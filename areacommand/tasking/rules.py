from areacommand.centres.models import Centre
from areacommand.tasking.models import Task
from core.rules.advisories import Due, Finding, Findings, clock


@clock("A task is overdue.", code="task_overdue", within=Centre, following=[Task])
def task_overdue(centre: Centre) -> Findings:
    for task in Task.objects.filter(scope_id=centre.id, status=Task.Status.OPEN):
        if task.due_at:
            yield Finding(
                task, f"Overdue from {task.owner_name}: {task}", Due(task.due_at, task.text)
            )
