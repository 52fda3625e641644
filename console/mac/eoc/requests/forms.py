from typing import Any

from console.forms.catalog import Form
from console.forms.fields import Field
from console.frame.rights import Rights
from console.incidents.logistics.supplies.forms import ITEM_FIELDS, new_request
from core.access.policy import Viewer
from incidents.base import roles
from mac.eoc.boards.models import BoardRow
from mac.eoc.requests.queries import eocs_serving, may_ask_an_eoc
from mac.eoc.requests.shelters import SUPPLIED_KINDS, delivery_details
from mac.eoc.staffing.models import Eoc


def eoc_options(viewer: Viewer, record: None) -> list[tuple[object, str]]:
    return [(each.id, each.name) for each in eocs_serving(viewer.account)]


def may_request_for(rights: Rights, row: BoardRow) -> bool:
    board = row.board
    if board.kind not in SUPPLIED_KINDS or not board.is_in_use:
        return False
    if board.incident:
        return rights.may(roles.REQUEST, board.incident)
    return rights.may_in(roles.FIND_RESOURCES, board.owner_ref) or rights.has_an_agency


def at_eoc(viewer: Viewer, eoc: Eoc) -> dict[str, Any]:
    return new_request(viewer, eoc) | {"is_exercise": eoc.is_exercising()}


def for_row(viewer: Viewer, row: BoardRow) -> dict[str, Any]:
    return new_request(viewer, row) | delivery_details(row)


Form(
    "request-from-eoc",
    "Request to the EOC",
    calls="resource-requests",
    offered_to=lambda rights, record: may_ask_an_eoc(rights.viewer),
    fields=[*ITEM_FIELDS, Field("eoc", "Send it to", options=eoc_options, required=True)],
    initial=new_request,
    button="Send the request",
    queued=True,
)
Form(
    "request-at-eoc",
    "Request at {record}",
    calls="resource-requests",
    about=Eoc,
    offered_to=roles.FIND_RESOURCES,
    fields=[
        *ITEM_FIELDS,
        Field("requested_for", "Who needs it", "Leave blank for the EOC itself."),
        Field("agency", "Their agency", "Its members can then follow it.", lookup="agencies"),
        Field("is_exercise", "Part of an exercise"),
    ],
    initial=at_eoc,
    button="Send the request",
    queued=True,
)
Form(
    "request-for-row",
    "Request supplies for {record}",
    calls="resource-requests",
    about=BoardRow,
    offered_to=may_request_for,
    fields=ITEM_FIELDS,
    initial=for_row,
    button="Request supplies",
    queued=True,
)
