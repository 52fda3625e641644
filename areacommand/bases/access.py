from agencies.people.access import dispatchers_of
from areacommand.bases.models import OPEN_ORDER, BaseOrder
from areacommand.oversight.models import AreaCommand
from core.access.grants import Access, RoleGrant, grants_access
from core.records import Ref
from incidents.base.roles import OBSERVER


@grants_access(AreaCommand, following=[BaseOrder])
def suppliers(area_command: AreaCommand) -> Access:
    """An agency's dispatchers see the area command while it has, or has asked for, their units."""
    orders = BaseOrder.objects.filter(OPEN_ORDER, area_command=area_command)
    for agency_id in orders.values_list("agency", flat=True):
        yield RoleGrant(dispatchers_of(Ref("agency", agency_id)), OBSERVER)
