"""Requests for a shelter, or for another place that is a row on a status board."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from core.access.actor import Actor
from core.access.policy import get_or_not_found
from core.journal.locks import lock, lock_name
from core.journal.queries import is_id_taken
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.records import VIEW
from incidents.logistics.requests.actions import cancel_request, request_resources
from incidents.logistics.requests.models import ACTIVE_REQUEST, Fill, ResourceRequest
from incidents.logistics.supplies.deliveries import deliver
from mac.eoc.boards.links.actions import link_for_secret, partner_actor
from mac.eoc.boards.models import BoardLink, BoardRow, StatusBoard
from mac.eoc.boards.rows.actions import require_in_use
from mac.eoc.boards.rows.cells import cell_text
from mac.eoc.requests.requisitions import request_from_eoc

SUPPLIED_KINDS = {
    StatusBoard.Kind.SHELTERS,
    StatusBoard.Kind.FACILITIES,
    StatusBoard.Kind.DISTRIBUTION,
}
# A link that has been passed around must not be able to bury the EOC's list.
MAX_ACTIVE_BY_LINK = 100


def delivery_details(row: BoardRow) -> dict[str, str]:
    """Return the place and the contact that the board already has."""

    def text(key: str) -> str:
        column = row.board.column(key)
        return cell_text(column, row.cell(key)) if column else ""

    place = ", ".join(filter(None, [row.name, text("place")]))
    details = {"report_to": place[:500], "contact": text("contact")[:300]}
    return {name: value for name, value in details.items() if value}


@action
def request_for_row(*, actor: Actor, board_row: BoardRow, **details: Any) -> ResourceRequest:
    """Request something for a row, from the incident or the EOC whose board it is on."""
    actor.authorize(VIEW, board_row)
    board = board_row.board
    require_in_use(board)
    known = {"requested_for": board_row.name, **delivery_details(board_row)}
    details |= {name: value for name, value in known.items() if not details.get(name)}
    details["board_row"] = board_row.id
    if board.eoc:
        return request_from_eoc(actor=actor, eoc=board.eoc, **details)
    assert board.incident
    return request_resources(actor=actor, incident=board.incident, **details)


def requests_seen_by(link: BoardLink) -> QuerySet[ResourceRequest]:
    """Return the requests for a link's own rows, whoever made them."""
    own = ResourceRequest.objects.filter(board_row__in=link.rows.values("id"), kind="")
    return own.filter(Q(incident=None) | Q(incident__is_restricted=False))


@action
def request_by_link(
    *,
    secret: str,
    id: UUID,
    board_row: UUID,
    occurred_at: datetime | None = None,
    **details: Any,
) -> ResourceRequest:
    """Request an item for one of a partner's own rows. The partner chooses the request's id."""
    link, actor = _open(secret, occurred_at)
    if link.board.kind not in SUPPLIED_KINDS:
        raise Forbidden("This link cannot request supplies.", next_step="Call the EOC.")
    row = get_or_not_found(link.rows.all(), board_row)
    lock_name(f"id:{id}")
    if is_id_taken(id):
        # This is a retry, after the reply to the first attempt was lost.
        return get_or_not_found(requests_seen_by(link), id)
    active = requests_seen_by(link).filter(ACTIVE_REQUEST, requested_by=actor.name)
    if active.count() >= MAX_ACTIVE_BY_LINK:
        raise Conflict(
            f"This link already has {MAX_ACTIVE_BY_LINK} requests that are not complete.",
            next_step="Cancel those that you no longer need, or call the EOC.",
        )
    return request_for_row(actor=actor, board_row=row, id=id, **details)


def fills_seen_by(link: BoardLink) -> QuerySet[Fill]:
    return Fill.objects.filter(request__in=requests_seen_by(link))


@action
def receive_by_link(
    *, secret: str, fill: UUID, quantity: int, occurred_at: datetime | None = None
) -> Fill:
    """Record how much of a fill has come in all. A total can be sent twice with no harm."""
    link, actor = _open(secret, occurred_at)
    lock(own := get_or_not_found(fills_seen_by(link), fill))
    if quantity < own.delivered:
        raise Invalid(
            f"The total is already {own.request.amount(own.delivered)}.",
            field="quantity",
            next_step="Include the earlier deliveries. If those were miscounted, tell the EOC.",
        )
    if quantity == own.delivered:
        return own
    return deliver(actor=actor, fill=own, quantity=quantity - own.delivered)


@action
def cancel_by_link(
    *, secret: str, request: UUID, occurred_at: datetime | None = None
) -> ResourceRequest:
    link, actor = _open(secret, occurred_at)
    lock(own := get_or_not_found(requests_seen_by(link), request))
    if own.status == ResourceRequest.Status.CANCELLED:
        return own
    return cancel_request(actor=actor, resource_request=own, reason="No longer needed")


def _open(secret: str, occurred_at: datetime | None) -> tuple[BoardLink, Actor]:
    lock(link_for_secret(secret))
    link = link_for_secret(secret)
    return link, partner_actor(link, occurred_at)
