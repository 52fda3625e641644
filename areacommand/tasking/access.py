from areacommand.centers.access import CENTER_VISITOR
from areacommand.centers.models import Center
from areacommand.tasking.models import Task
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import person_holder


@grants_access(Center, following=[Task])
def owners(centre: Center) -> Access:
    tasks = Task.objects.filter(scope_id=centre.id, status=Task.Status.OPEN)
    for person_id in tasks.values_list("owner", flat=True):
        yield RoleGrant(person_holder(person_id), CENTER_VISITOR)
