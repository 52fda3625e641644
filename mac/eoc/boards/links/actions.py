from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.utils import timezone

from core.access.actor import Actor
from core.accounts.authentication import USE_ANOTHER_TOKEN
from core.journal import writing
from core.journal.locks import lock_name, lock_scopes
from core.journal.models import Event
from core.journal.queries import is_id_taken
from core.journal.work import action
from core.link_secrets import record_for_secret
from core.problems import Conflict, Forbidden, NotFound, TooMany
from core.times import choose_expiry
from mac.eoc.boards.models import SHARE_BOARD, BoardLink, BoardRow, StatusBoard
from mac.eoc.boards.rows.actions import (
    add_row,
    confirm_row,
    require_in_use,
    require_rows_of,
    update_row,
)

USUAL_LIFETIME, LONGEST_LIFETIME = timedelta(days=7), timedelta(days=90)
MAX_ROWS, MAX_WRITES_PER_MINUTE = 1000, 120


@action
def open_link(
    *,
    actor: Actor,
    board: StatusBoard,
    rows: Sequence[BoardRow] = (),
    expires_at: datetime | None = None,
    **details: Any,
) -> BoardLink:
    """Make a link with which a partner updates these rows. By default it lasts seven days.

    With no rows, the partner can add its own.
    """
    _authorize_sharing(actor, board)
    require_in_use(board)
    if board.incident and board.incident.is_restricted:
        raise Conflict(
            "A link would show part of a restricted incident to anyone who has it.",
            code="incident_restricted",
            next_step="Enter the partner's reports yourself.",
        )
    require_rows_of(board, rows)
    link = BoardLink(board=board, expires_at=_expiry(expires_at), **details)
    link.can_add_rows = link.can_add_rows or not rows
    link.started_at = actor.now()
    return writing.save(actor, link, "started", f"{link} opened", sets={"rows": rows})


@action
def update_link(
    *, actor: Actor, board_link: BoardLink, rows: Sequence[BoardRow] | None = None, **changes: Any
) -> BoardLink:
    """Change a link's rows, or extend it. Its address stays the same, even after it expired."""
    _authorize_sharing(actor, board_link)
    writing.ensure_current(board_link)
    if changes.get("expires_at", board_link.expires_at) != board_link.expires_at:
        _expiry(changes["expires_at"])
    writing.amend(actor, board_link, changes)
    if rows is not None and set(rows) != set(board_link.rows.all()):
        require_rows_of(board_link.board, rows)
        set_rows(actor, board_link, rows)
    return board_link


def _authorize_sharing(actor: Actor, record: StatusBoard | BoardLink) -> None:
    actor.authorize(SHARE_BOARD, record)
    if actor.account and actor.account.limited_to_incident:
        raise Forbidden(
            "A link would keep working after this limited token has expired.",
            code="token_limited",
            next_step=USE_ANOTHER_TOKEN,
        )


def set_rows(actor: Actor, link: BoardLink, rows: Sequence[BoardRow]) -> None:
    writing.save(actor, link, "updated", f"{link}: rows changed", sets={"rows": rows})


@action
def end_link(*, actor: Actor, board_link: BoardLink, reason: str = "") -> BoardLink:
    """Revoke a link for good. What the partner entered stays."""
    actor.authorize(SHARE_BOARD, board_link)
    return writing.end(actor, board_link, f"{board_link} revoked", reason=reason)


def link_for_secret(secret: str) -> BoardLink:
    link = record_for_secret(secret, BoardLink.objects.current().select_related("board"))
    if link is None or link.has_expired or not link.board.is_in_use:
        raise NotFound(
            "This link no longer works.", next_step="Ask the person who sent it for a new one."
        )
    return link


def partner_actor(link: BoardLink, occurred_at: datetime | None) -> Actor:
    # A device's clock cannot date a report from before the link existed, or in the future.
    moment = occurred_at and min(max(occurred_at, link.started_at), timezone.now())
    return Actor(None, occurred_at=moment, system_name=f"{link.partner[:180]} (by link)")


@action
def report_by_link(
    *,
    secret: str,
    row: UUID,
    cells: Mapping[str, Any] | None = None,
    cells_read: Mapping[str, Any] | None = None,
    is_new: bool = False,
    occurred_at: datetime | None = None,
) -> BoardRow:
    """Add, update or confirm one of a partner's own rows. The partner chooses a new row's id."""
    lock_scopes(link_for_secret(secret).scope)
    link = link_for_secret(secret)
    actor = partner_actor(link, occurred_at)
    _require_moderation(link, actor)
    if own := link.rows.filter(pk=row).first():
        if is_new:
            # This is a retry, after the reply to the first attempt was lost.
            return own
        if cells:
            return update_row(actor=actor, board_row=own, cells=cells, cells_read=cells_read)
        return confirm_row(actor=actor, board_row=own)
    lock_name(f"id:{row}")
    if not is_new or is_id_taken(row):
        raise NotFound("That row is not one of yours.", next_step="Reload the page.")
    if not link.can_add_rows or link.rows.count() >= MAX_ROWS:
        raise Forbidden("This link cannot add more rows.", next_step="Ask the person who sent it.")
    added = add_row(actor=actor, board=link.board, cells=cells or {}, id=row)
    set_rows(actor, link, [*link.rows.all(), added])
    return added


def _require_moderation(link: BoardLink, actor: Actor) -> None:
    latest = Event.objects.filter(scope_id=link.board_id).order_by("-seq")
    since = timezone.now() - timedelta(minutes=1)
    recent = latest.values_list("actor_name", "recorded_at")[: 2 * MAX_WRITES_PER_MINUTE]
    if sum(name == actor.name and at > since for name, at in recent) >= MAX_WRITES_PER_MINUTE:
        raise TooMany("This link has sent too many updates at once.", retry_after=60)


def _expiry(asked: datetime | None) -> datetime:
    return choose_expiry(asked, usual=USUAL_LIFETIME, longest=LONGEST_LIFETIME)
