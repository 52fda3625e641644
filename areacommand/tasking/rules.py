from areacommand.centers.models import Center
from areacommand.tasking.models import Task
from core.rules.advisories import Due, Finding, Findings, clock


@clock("A task is overdue.", code="task_overdue", within=Center, following=[Task])
def task_overdue(centre: Center) -> Findings:
    for task in Task.objects.filter(scope_id=centre.id, status=Task.Status.OPEN):
        if task.due_at:
            yield Finding(
                task, f"Overdue from {task.owner_name}: {task}", Due(task.due_at, task.text)
            )
