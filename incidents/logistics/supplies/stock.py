"""Keeps an agency's stock in step with the fills that are drawn from it."""

from agencies.supplies.catalog import format_amount, is_same_unit, stems_of
from agencies.supplies.models import Stock
from agencies.supplies.queries import stock_of
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.problems import Conflict, Invalid
from incidents.logistics.requests.models import Fill


def check_source(fill: Fill) -> None:
    stock, unit = fill.stock, fill.request.unit
    if stock and stock.agency_id != fill.agency_id:
        raise Invalid(f"That is not the stock of {fill.agency}.", field="stock")
    if stock and not is_same_unit(stock.unit, unit):
        raise Invalid(
            f"That stock is not counted in the request's unit of measure, which is “{unit}”.",
            field="stock",
            next_step="Leave the stock blank, and change its count by hand.",
        )


def only_source(fill: Fill) -> Stock | None:
    """Return the agency's stock of the very item, if just one location has enough."""
    request = fill.request
    enough = Stock.objects.filter(agency=fill.agency_id, quantity__gte=fill.quantity)
    found = [
        each
        for each in stock_of(request.item, enough)
        if stems_of(each.item) == stems_of(request.item) and is_same_unit(each.unit, request.unit)
    ]
    return found[0] if len(found) == 1 else None


def draw_stock(actor: Actor, fill: Fill) -> None:
    """Take from the stock what the fill has committed, and put back what it no longer has.

    The caller saves the fill. An exercise never changes real stock.
    """
    is_out = fill.is_sent and not fill.is_exercise
    _set_drawn(actor, fill, fill.quantity - fill.returned if is_out else 0)


def put_back(actor: Actor, fill: Fill) -> None:
    _set_drawn(actor, fill, 0)


def _set_drawn(actor: Actor, fill: Fill, drawn: int) -> None:
    if (stock := fill.stock) is None or drawn == fill.drawn:
        return
    lock(stock)
    more = drawn - fill.drawn
    if more > stock.quantity:
        raise Conflict(
            f"{stock} has only {stock.amount} on hand.",
            code="resource_unavailable",
            field="quantity",
            next_step="Send fewer, correct the count, or leave the stock blank.",
        )
    stock.quantity, fill.drawn = stock.quantity - more, drawn
    # The request is not named, because the agency's other members may not be allowed to see it.
    change = f"{format_amount(abs(more), stock.unit)} {'drawn' if more > 0 else 'put back'}"
    writing.save(actor, stock, "updated", f"{stock}: {change}, leaving {stock.amount}")
