from areacommand.bases.models import BaseOrder, open_base_orders
from areacommand.oversight.models import AreaCommand
from core.rules.advisories import Due, Finding, Findings, clock
from core.times import local_text


@clock(
    "A unit that an area command ordered to its base has not arrived on time.",
    code="base_order_overdue",
    within=AreaCommand,
    following=[BaseOrder],
)
def base_order_overdue(area_command: AreaCommand) -> Findings:
    awaited = [BaseOrder.Status.ASKED, BaseOrder.Status.COMMITTED]
    for order in open_base_orders().filter(area_command=area_command, status__in=awaited):
        if order.expected_at:
            due = local_text(order.expected_at, area_command.time_zone)
            message = f"{order} was due at the base at {due}."
            yield Finding(order, message, Due(order.expected_at, f"{order} is due at the base"))
