from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import DISPATCH
from agencies.supplies.models import ResourceType, Stock
from agencies.supplies.queries import look_up, stock_key
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict


@action
def add_stock(*, actor: Actor, agency: Agency, item: str, unit: str = "", **details: Any) -> Stock:
    """Record how much of an item an agency has at a location."""
    actor.authorize(DISPATCH, agency)
    stock = Stock(agency=agency, item=item, unit=unit or look_up(item).unit, **details)
    _ensure_listed_once(stock)
    return writing.save(actor, stock, "created", f"In stock: {stock} ({stock.amount})")


@action
def update_stock(*, actor: Actor, stock: Stock, **changes: Any) -> Stock:
    """Record a new count, or edit a stock item."""
    actor.authorize(DISPATCH, stock)
    writing.amend(actor, stock, changes)
    _ensure_listed_once(stock)
    return stock


@action
def add_resource_type(*, actor: Actor, **details: Any) -> ResourceType:
    """Add a resource type to those that are suggested for requests."""
    actor.authorize_administrator()
    added = ResourceType(**details)
    return writing.save(actor, added, "created", f"Resource type {added} added")


@action
def update_resource_type(
    *, actor: Actor, resource_type: ResourceType, **changes: Any
) -> ResourceType:
    """Edit a resource type."""
    actor.authorize_administrator()
    resource_type.reread()
    return writing.amend(actor, resource_type, changes)


def _ensure_listed_once(stock: Stock) -> None:
    key = stock_key(stock.item, stock.location)
    others = Stock.objects.filter(agency=stock.agency_id).exclude(pk=stock.pk)
    others = others.filter(item__folded_contains=max(key[0], key=len))
    if any(stock_key(*each) == key for each in others.values_list("item", "location")):
        raise Conflict(
            f"{stock} is already listed.",
            code="already_exists",
            field="item",
            next_step="Change the count on that row.",
        )
