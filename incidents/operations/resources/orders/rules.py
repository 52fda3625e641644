from datetime import timedelta

from core.rules.advisories import Due, Finding, Findings
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_clock
from incidents.operations.resources.orders.models import Order


@board_clock(
    "An order was read back incorrectly, or is not read back within the profile's time limit.",
    Order,
    code="order_unacknowledged",
)
def order_unacknowledged(board: Board) -> Findings:
    minutes = board.profile.read_back_minutes
    for order in board.orders.values():
        if order.status != Order.Status.SENT:
            continue
        unit = order.check_in
        if order.misread_at:
            yield Finding(order, f"{unit} read back its order incorrectly. Repeat it: {order}.")
        elif minutes:
            due = Due(order.sent_at + timedelta(minutes=minutes), f"{unit} should read back")
            yield Finding(order, f"{unit} has not read back its order: {order}.", due)
