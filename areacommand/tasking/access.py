from areacommand.centres.access import CENTRE_VISITOR
from areacommand.centres.models import Centre
from areacommand.tasking.models import Task
from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder


@confers_access(Centre, following=[Task])
def owners(centre: Centre) -> Access:
    tasks = Task.objects.filter(scope_id=centre.id, status=Task.Status.OPEN)
    for person_id in tasks.values_list("owner", flat=True):
        yield Holds(person_holder(person_id), CENTRE_VISITOR)
