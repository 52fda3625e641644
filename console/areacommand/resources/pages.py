from functools import cached_property

from django.db.models import Q

from areacommand.bases.models import BaseOrder, open_base_orders
from console.areacommand.centers.pages import HEADING
from console.areacommand.centers.ranking import RANKING
from console.areacommand.oversight.pages import AreaPage
from console.frame.listing import Listing
from console.frame.routing import page_at
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


@page_at("area-commands/<uuid:id>/resources/", name="area_resources")
class AreaResources(AreaPage):
    template = "area/resources.html"
    parts = {
        **HEADING,
        "area/_base": [BaseOrder],
        "area/_critical": [*RANKING, CheckIn, Demobilization],
    }

    @cached_property
    def base_orders(self) -> list[BaseOrder]:
        orders = list(open_base_orders().filter(area_command=self.record))
        self.rights.load(each.agency for each in orders)
        return orders

    @cached_property
    def units(self) -> Listing[CheckIn]:
        kinds, incidents = self.record.critical_kinds, self.incidents.filter(is_restricted=False)
        planned = Demobilization.objects.filter(UNDER_WAY).values("check_in")
        is_critical = Q(kind__in=kinds) | Q(resource__kind__in=kinds)
        is_leaving = Q(surplus_since__isnull=False) | Q(id__in=planned)
        units = CheckIn.objects.filter(
            COMMITTED, is_critical | is_leaving, incident__in=incidents, person=None
        )
        in_order = units.select_related("incident", "agency").order_by("kind", "name", "id")
        return self.listing(in_order, "name", "incident__name")
