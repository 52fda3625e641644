from areacommand.oversight.models import AreaCommand
from areacommand.tasking.actions import cancel_task
from areacommand.tasking.models import Task
from core.access.actor import MACS
from core.journal.following import follows


@follows(AreaCommand)
def cancel_on_standing_down(area_command: AreaCommand) -> None:
    if area_command.ended_at:
        for task in Task.objects.filter(scope_id=area_command.id, status=Task.Status.OPEN):
            cancel_task(actor=MACS, task=task, reason=f"{area_command} stood down")
