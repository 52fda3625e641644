from typing import Any

from core.access.actor import Actor
from core.journal.work import action
from core.problems import Invalid
from incidents.base.incident.models import Incident
from incidents.logistics.requests.actions import request_resources
from incidents.logistics.requests.models import ResourceRequest
from mac.eoc.boards.models import BoardRow
from mac.eoc.requests.queries import eocs_serving
from mac.eoc.requests.requisitions import request_from_eoc
from mac.eoc.requests.shelters import request_for_row
from mac.eoc.staffing.models import Eoc


@action
def make_request(
    *,
    actor: Actor,
    incident: Incident | None = None,
    eoc: Eoc | None = None,
    board_row: BoardRow | None = None,
    **details: Any,
) -> ResourceRequest:
    """Request units by `kind`, or anything else by `item`, for an incident or from an EOC.

    An incident's request goes to its area command, or else to its EOC. An item that is requested
    with neither `incident` nor `eoc` goes to your own EOC.
    """
    if served := incident or (board_row and board_row.board.incident):
        _leave_to_incident(served, details)
    if board_row:
        if (incident or eoc) not in {None, board_row.board.owner}:
            raise Invalid(f"That row is on a board of {board_row.board.owner}.", field="board_row")
        return request_for_row(actor=actor, board_row=board_row, **details)
    if incident and eoc:
        raise Invalid(
            "An incident's request goes to whoever handles that incident.",
            field="eoc",
            next_step="Send either `incident` or `eoc`.",
        )
    if incident:
        return request_resources(actor=actor, incident=incident, **details)
    if not (eoc or details.get("item")):
        raise Invalid(
            "Choose the incident that needs this, or name an item to ask your EOC for.",
            code="required",
            field="incident",
        )
    return request_from_eoc(actor=actor, eoc=eoc or _own_eoc(actor), **details)


def _leave_to_incident(incident: Incident, details: dict[str, Any]) -> None:
    """Take out the fields that are only for a request with no incident."""
    if details.pop("is_exercise", incident.is_exercise) != incident.is_exercise:
        raise Invalid("A request is an exercise if its incident is one.", field="is_exercise")
    if details.pop("agency", None):
        raise Invalid(
            "An incident's request is made by the incident, and not by an agency.",
            field="agency",
            next_step="To get it from that agency, make the request and then use `ask/`.",
        )


def _own_eoc(actor: Actor) -> Eoc:
    serving = eocs_serving(actor.account) if actor.account else []
    if len(serving) != 1:
        choices = "; ".join(f"{each} ({each.id})" for each in serving)
        raise Invalid(
            f"Choose an incident, or an EOC to ask{f': {choices}' if choices else ''}.",
            code="required",
            field="eoc",
        )
    return serving[0]
