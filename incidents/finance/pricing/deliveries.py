"""Supplies and services that were delivered on a request, which count as purchases."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal

from django.db.models import QuerySet

from agencies.supplies.catalog import Category
from core.folding import fold_text
from incidents.base.incident.models import Incident
from incidents.finance.models import Purchase
from incidents.logistics.requests.models import Fill


def deliveries_as_purchases(
    fills: QuerySet[Fill], incident: Incident, purchases: Iterable[Purchase], until: datetime
) -> Iterator[Purchase]:
    """Yield an unsaved purchase for each delivered fill that no real purchase stands for.

    A purchase stands for the fill that it names, or else for one with its vendor and amount.
    """
    invoiced = Purchase.objects.filter(fill__in=fills, struck_at=None, purchased_at__lte=until)
    typed = Counter((fold_text(it.vendor), it.amount) for it in purchases if not it.fill_id)
    delivered = fills.filter(request__kind="", delivered__gt=0, delivered_at__lte=until)
    for fill in (
        delivered.exclude(id__in=invoiced.values("fill"))
        .select_related("agency", "request__agency")
        .order_by("delivered_at")
    ):
        purchase = _as_purchase(fill, incident)
        twin = fold_text(purchase.vendor), purchase.amount
        if typed[twin]:
            typed[twin] -= 1
        else:
            yield purchase


def _as_purchase(fill: Fill, incident: Incident) -> Purchase:
    request, category = fill.request, Purchase.Category.MATERIALS
    if request.category != Category.SUPPLIES:
        category = Purchase.Category.CONTRACTS
    elif fill.is_loan:
        category = Purchase.Category.RENTALS
    payer = request.agency or incident.agency or fill.agency
    return Purchase(
        id=fill.id,
        incident=incident,
        fill=fill,
        agency=payer,
        description=request.describe(fill.delivered),
        vendor=fill.vendor or fill.agency.name,
        reference=request.order_number,
        amount=round((fill.cost or Decimal(0)) * fill.delivered / fill.quantity, 2),
        purchased_at=fill.delivered_at or fill.updated_at,
        category=category,
        quantity=Decimal(fill.delivered),
        is_from_stock=bool(fill.stock_id) and fill.agency == payer,
    )
