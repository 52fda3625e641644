"""What a report takes from the status boards. It quotes none that has limited its readers."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Q

from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.queries import lifelines, totals
from mac.eoc.reports.facts.items import Brief, Facts, Item, point_of

Kind = StatusBoard.Kind

# The cells that a report quotes from each kind of board that it lists. Notes and contacts stay out.
CELLS = {
    Kind.SHELTERS: ["occupancy", "capacity", "pets", "accessibility"],
    Kind.FACILITIES: ["type", "power", "beds_available"],
    Kind.OUTAGES: ["service", "customers", "restores_at"],
    Kind.DISTRIBUTION: ["supplies", "hours", "served"],
    Kind.DECLARATIONS: ["level", "number", "declared_at"],
}
# A facility is news only if something is known to be wrong with it.
UNREMARKABLE = ["normal", "unknown"]


def from_boards(brief: Brief) -> Facts:
    owners = Q(incident__in=brief.listed.filter(closed_at=None))
    owners |= Q(incident__in=brief.listed, kind=Kind.DAMAGE)
    if brief.includes_own_records:
        owners |= Q(eoc=brief.eoc)
    boards = StatusBoard.objects.filter(
        owners, retired_at=None, readers=StatusBoard.Circle.EVERYONE
    )
    facts: Facts = defaultdict(list)
    for board in boards.exclude(kind=Kind.CUSTOM).order_by("created_at"):
        read = {Kind.LIFELINES.value: _lifelines, Kind.DAMAGE.value: _damage}.get(board.kind, _rows)
        source = {"board": board.id, "incident": board.incident_id}
        facts[board.kind] += [item | source for item in read(board)]
    return facts


def _rows(board: StatusBoard) -> Iterator[Item]:
    left_out = [each.value for each in board.statuses if each.is_settled] + UNREMARKABLE
    for row in board.rows.exclude(status__in=left_out).order_by("name"):
        yield {
            "id": row.id,
            "name": row.name,
            "status": row.status_choice.label,
            "address": (row.cell("place") or {}).get("text", ""),
            "point": point_of(row),
            "at": row.reported_at,
            "is_stale": row.is_stale,
            "cells": {key: _cell(row, key) for key in CELLS[Kind(board.kind)]},
        }


def _cell(row: BoardRow, key: str) -> object:
    value, column = row.cell(key), row.board.column(key)
    choice = column and column.choice(value)
    return choice.label if choice else value


def _lifelines(board: StatusBoard) -> Iterator[Item]:
    for lifeline in lifelines(board):
        yield {
            "id": f"{board.id}/{lifeline.key}",
            "key": lifeline.key,
            "name": lifeline.name,
            "status": lifeline.status.value,
            "label": lifeline.status.label,
            "color": lifeline.status.color,
            "text": "\n".join(map(_impact, lifeline.impacted)),
            "until": lifeline.stabilizes_at,
        }


def _impact(row: BoardRow) -> str:
    impact, actions = row.cell("impact"), row.cell("actions")
    said = f"{row}: {impact}" if impact else str(row)
    return f"{said.rstrip('.')}. Actions: {actions}" if actions else said


def _damage(board: StatusBoard) -> Iterator[Item]:
    labels = {each.value: each.label for each in board.statuses}
    for place in totals(board).jurisdictions:
        yield {
            "id": f"{board.id}/{place['jurisdiction']}",
            "jurisdiction": place["jurisdiction"],
            "name": place["name"],
            "counts": place["statuses"],
            "labels": labels,
        }
