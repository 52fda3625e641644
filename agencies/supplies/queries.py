from django.db.models import QuerySet

from agencies.supplies.catalog import CATALOG, EACH, CatalogItem, Category, stems_of
from agencies.supplies.models import ResourceType, Stock


def look_up(item: str) -> CatalogItem:
    """Return an item's usual category and unit. One that is not listed is counted as supplies."""
    if known := CATALOG.get(stems_of(item)):
        return known
    is_typed = ResourceType.objects.filter(name__folded=item).exists()
    return CatalogItem(item, Category.UNITS if is_typed else Category.SUPPLIES, EACH)


def usual_units() -> dict[str, str]:
    """Return the names to suggest, each with its unit: the catalog's, then the resource types."""
    imported = ResourceType.objects.order_by("name").values_list("name", flat=True)
    return {each.name: each.unit for each in CATALOG.values()} | dict.fromkeys(imported, EACH)


def stock_of(item: str, among: QuerySet[Stock]) -> list[Stock]:
    """Return the stock whose name has each of the item's words: exact and large ones first."""
    if not (wanted := stems_of(item)):
        return []
    near = among.filter(quantity__gt=0, item__folded_contains=max(wanted, key=len))
    found = [e for e in near.select_related("agency") if {*wanted} <= {*stems_of(e.item)}]
    return sorted(found, key=lambda each: (stems_of(each.item) != wanted, -each.quantity))


def stock_key(item: str, location: str) -> tuple[tuple[str, ...] | str, ...]:
    """An agency lists each item once for each location, however it is spelled."""
    return stems_of(item) or item, stems_of(location)
