from functools import cached_property

from agencies.directory.models import Agency
from agencies.supplies.catalog import CATALOG
from agencies.supplies.models import ResourceType, Stock
from console.frame.listing import Listing
from console.frame.pages import Page, RecordPage
from console.frame.routing import page_at
from core.access.policy import not_found
from core.records import VIEW


@page_at("agencies/<uuid:id>/stock/", name="stock")
class AgencyStock(RecordPage[Agency]):
    model = Agency
    template = "supplies/stock.html"
    section = "administration"
    parts = {"supplies/_stock": [Stock]}

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(VIEW, self.record):
            raise not_found(Agency)

    @cached_property
    def stock(self) -> Listing[Stock]:
        own = Stock.objects.filter(agency=self.record)
        return self.listing(own.order_by("item", "location"), "item", "location")


@page_at("administration/catalog/", name="catalog")
class Catalog(Page):
    template = "supplies/catalog.html"
    section = "administration"
    parts = {"supplies/_types": [ResourceType]}
    items = list(CATALOG.values())

    @cached_property
    def types(self) -> Listing[ResourceType]:
        return self.listing(ResourceType.objects.order_by("name"), "name", "code", "discipline")
