from dataclasses import replace

from agencies.people.access import DISPATCH
from areacommand.bases.models import BaseOrder
from areacommand.centers.access import ALLOCATE
from areacommand.oversight.models import AreaCommand, area_command_over
from console.forms.catalog import Form
from console.forms.fields import AGENCY, REASON, Field, as_option
from console.frame.rights import Rights
from console.incidents.base.incident.forms.resources import AGREEMENTS
from console.incidents.logistics.requests.forms import AGREED_BY
from core.access.policy import Viewer
from incidents.base.roles import FIND_RESOURCES
from incidents.operations.resources.check_ins.models import CheckIn

DUE = Field("expected_at", "Due at")


def destinations(viewer: Viewer, unit: BaseOrder | CheckIn) -> list[tuple[object, str]]:
    """List the area command's other incidents, highest priority first."""
    if isinstance(unit, BaseOrder):
        area_command, current, is_exercise = unit.area_command, None, unit.is_exercise
    elif over := area_command_over(unit.incident):
        area_command, current, is_exercise = over, unit.incident, unit.incident.is_exercise
    else:
        return []
    seen = viewer.visible(area_command.open_incidents().filter(is_restricted=False)).in_bulk()
    ranked = [seen[each.incident_id] for each in area_command.ranked() if each.incident_id in seen]
    return [
        as_option(each) for each in ranked if each != current and each.is_exercise == is_exercise
    ]


def may_answer(rights: Rights, order: BaseOrder) -> bool:
    return rights.may(DISPATCH, order.agency) or rights.may(FIND_RESOURCES, order)


def may_reassign(rights: Rights, unit: CheckIn) -> bool:
    over = area_command_over(unit.incident)
    return over is not None and rights.may(ALLOCATE, over)


DESTINATION = [
    Field("incident", "Send to", options=destinations),
    DUE,
    Field("location", "Report to", is_extra=True, control="place"),
]

Form(
    "reassign-unit",
    "Reassign {record}",
    calls="check-ins/reassign",
    about=CheckIn,
    offered_to=may_reassign,
    intro="The unit is released at once, and its incident is warned. It counts toward a matching "
    "request at the other incident. Notify the crew by radio too.",
    fields=[*DESTINATION, REASON, *AGREEMENTS],
    button="Reassign",
)
Form(
    "order-to-base",
    "Order units to the base of {record}",
    calls="area-commands/order-to-base",
    about=AreaCommand,
    offered_to=FIND_RESOURCES,
    intro="The agency's dispatchers will see the order on their home page.",
    fields=[
        replace(AGENCY, label="Agency"),
        Field("kind"),
        Field("quantity", "How many", is_narrow=True),
        Field("type", "Minimum type", "1 is the most capable.", is_narrow=True),
        DUE,
        Field("note", is_extra=True),
    ],
    initial=lambda viewer, area: {"quantity": 1},
    button="Order to the base",
)
Form(
    "edit-base-order",
    "Change the order for {record}",
    calls="base-orders/edit",
    about=BaseOrder,
    offered_to=FIND_RESOURCES,
    fields=[DUE, Field("works_until", "Last work day", is_extra=True), Field("note")],
    button="Save",
)
Form(
    "commit-to-base",
    "Send a unit to the base of {record.area_command}",
    calls="base-orders/commit",
    about=BaseOrder,
    offered_to=may_answer,
    fields=[Field("name", "Call sign", required=True), DUE, AGREED_BY],
    initial=lambda viewer, order: {"expected_at": order.expected_at},
    button="Commit",
)
Form(
    "decline-base-order",
    "Decline: {record}",
    calls="base-orders/decline",
    about=BaseOrder,
    offered_to=may_answer,
    fields=[REASON, AGREED_BY],
    button="Decline",
    is_destructive=True,
)
Form(
    "arrive-at-base",
    "At the base: {record}",
    calls="base-orders/arrive",
    about=BaseOrder,
    offered_to=FIND_RESOURCES,
    button="Arrived",
)
Form(
    "deploy-from-base",
    "Deploy {record}",
    calls="base-orders/deploy",
    about=BaseOrder,
    offered_to=FIND_RESOURCES,
    intro="The unit counts toward a matching request at that incident.",
    fields=DESTINATION,
    button="Deploy",
)
Form(
    "release-from-base",
    "Release {record}",
    calls="base-orders/release",
    about=BaseOrder,
    offered_to=FIND_RESOURCES,
    fields=[REASON],
    button="Release",
    is_destructive=True,
)
