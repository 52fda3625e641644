from typing import Any

from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.records import VIEW
from incidents.base import roles
from incidents.operations.organization.chart.models import elements_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import Order

REASSIGN = Field("reassign", "Reassign it from its current assignment")


def _unit_of(record: Any) -> CheckIn:
    unit: CheckIn = getattr(record, "check_in", record)
    return unit


def may_direct(rights: Rights, record: CheckIn | Order) -> bool:
    unit = _unit_of(record)
    if rights.may(roles.DIRECT, unit):
        return True
    return rights.may(roles.SUPERVISE, unit) and (
        not unit.element or rights.supervises(unit.element)
    )


def may_report_for(rights: Rights, record: Any) -> bool:
    unit = _unit_of(record)
    if rights.may(roles.DIRECT, unit) or rights.may(roles.ACCOUNT_FOR_CREWS, unit):
        return True
    is_own = rights.may(VIEW, unit.agency) or rights.supervises(unit.element)
    return is_own and rights.may(roles.REPORT, unit)


def workplaces(viewer: Viewer, unit: CheckIn) -> list[tuple[object, str]]:
    return list(elements_of(unit.incident).exclude(level="facility").values_list("id", "name"))


Form(
    "give-order",
    "Order for {record}",
    calls="orders",
    about=CheckIn,
    offered_to=may_direct,
    fields=[
        Field("task"),
        Field("place", help="Such as Floor 2.", is_narrow=True),
        Field("element", "Working for", options=workplaces, blank="No change", is_narrow=True),
        Field("is_read_back", "The unit has read the order back"),
        REASSIGN,
        HAPPENED_AT,
    ],
    button="Give an order",
    queued=True,
)
Form(
    "read-back",
    "Read back: {record}",
    calls="orders/read-back",
    about=Order,
    offered_to=may_report_for,
    button="Read back",
    queued=True,
)
Form(
    "wrong-read-back",
    "Wrong read-back: {record}",
    calls="orders/read-back",
    about=Order,
    offered_to=may_report_for,
    intro="Repeat the order to the unit. It stays flagged until the unit reads it back correctly.",
    fields=[Field("heard", "What the unit said"), HAPPENED_AT],
    fixed=lambda order: {"is_correct": False},
    button="Wrong read-back",
    queued=True,
)
Form(
    "complete-order",
    "Done: {record}",
    calls="orders/complete",
    about=Order,
    offered_to=may_report_for,
    button="Done",
    queued=True,
)
Form(
    "order-unable",
    "Unable: {record}",
    calls="orders/unable",
    about=Order,
    offered_to=may_report_for,
    fields=[Field("report", "Reason", control="textarea")],
    button="Unable",
    queued=True,
)
Form(
    "cancel-order",
    "Cancel: {record}",
    calls="orders/cancel",
    about=Order,
    offered_to=may_direct,
    fields=[REASON],
    button="Cancel the order",
)
Form(
    "report-status",
    "{record}: {label}",
    calls="check-ins/set-status",
    about=CheckIn,
    offered_to=may_report_for,
    button="Report",
    queued=True,
)
Form(
    "out-of-service",
    "{record} is out of service",
    calls="check-ins/set-status",
    about=CheckIn,
    offered_to=may_report_for,
    fields=[Field("out_for", "Reason", required=True)],
    fixed=lambda unit: {"status": CheckIn.Status.OUT_OF_SERVICE},
    button="Out of service",
    queued=True,
)
