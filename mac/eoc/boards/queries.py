"""What the boards add up to. With a viewer, each holds only what that viewer may read."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, QuerySet, Sum
from django.db.models.fields import FloatField
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast

from core.access.policy import Viewer
from incidents.base.incident.models import Incident
from mac.eoc.boards.design.columns import Choice, Column, ColumnType
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.staffing.models import Eoc

Kind = StatusBoard.Kind
Owner = Eoc | Incident

OPEN_SHELTER = ["open", "full"]
# A lifeline has the first of these that any of its components has.
WORST_FIRST = ["unstable", "stabilizing", "unknown", "stable", "not_applicable"]
UNLOCATED = "No jurisdiction"


def boards_of(owner: Owner, viewer: Viewer | None = None) -> QuerySet[StatusBoard]:
    """Return the boards that are in use, which leaves out retired ones."""
    boards = StatusBoard.objects.filter(retired_at=None, **{owner.subject_kind: owner})
    return (viewer.visible(boards) if viewer else boards).order_by("created_at", "name")


def board_of(owner: Owner, kind: str, viewer: Viewer | None = None) -> StatusBoard | None:
    return boards_of(owner, viewer).filter(kind=kind).first()


def widely_read_board(owner: Owner, kind: str) -> StatusBoard | None:
    """Return a board only if all who can see its owner can read it, so a report may quote it."""
    return boards_of(owner).filter(kind=kind, readers=StatusBoard.Circle.EVERYONE).first()


def rows_with_places(viewer: Viewer) -> QuerySet[BoardRow]:
    """Return the rows that can be drawn on a map. Filter them by `board__eoc` or `board__kind`."""
    rows = BoardRow.objects.filter(board__retired_at=None, latitude__isnull=False)
    rows = rows.filter(board__incident__struck_at=None)
    return viewer.visible(rows)


@dataclass(frozen=True)
class Shelters:
    """The shelters that are open or full."""

    rows: list[BoardRow]

    @property
    def occupancy(self) -> int:
        return round(sum(each.cell("occupancy") or 0 for each in self.rows))

    @property
    def capacity(self) -> int:
        return round(sum(each.cell("capacity") or 0 for each in self.rows))


def over_capacity(occupancy: float | None, capacity: float | None) -> int:
    """Return how many more people a shelter has than it has room for."""
    return max(round((occupancy or 0) - capacity), 0) if capacity else 0


def open_shelters(board: StatusBoard | None) -> Shelters:
    rows = board.rows.filter(status__in=OPEN_SHELTER).order_by("name") if board else ()
    return Shelters(list(rows))


@dataclass(frozen=True)
class Lifeline:
    key: str
    name: str
    status: Choice
    components: list[BoardRow]

    @property
    def impacted(self) -> list[BoardRow]:
        return [each for each in self.components if each.status in WORST_FIRST[:2]]

    @property
    def stabilizes_at(self) -> datetime | None:
        """When its last impacted component should be stable, if each of them has an estimate."""
        times = [each.cell("stabilizes_at") for each in self.impacted]
        return max(map(datetime.fromisoformat, times)) if times and all(times) else None


def lifelines(board: StatusBoard | None) -> list[Lifeline]:
    column = board and board.column("lifeline")
    if not (board and column):
        return []
    components = defaultdict(list)
    for row in board.rows.order_by("created_at"):
        components[row.cells.get("lifeline")].append(row)
    statuses = {each.value: each for each in board.statuses}
    found = []
    for choice in column.choices:
        # A status that a manager added says nothing that can be ranked.
        rows = components[choice.value]
        held = {each.status if each.status in WORST_FIRST else "unknown" for each in rows}
        if held or not choice.is_retired:
            worst = min(held, key=WORST_FIRST.index, default="unknown")
            found.append(Lifeline(choice.value, choice.label, statuses[worst], rows))
    return found


@dataclass(frozen=True)
class Totals:
    """How many rows have each status, in all and in each jurisdiction."""

    statuses: dict[str, int]
    # Each has a `jurisdiction` (an id or None), a `name`, `rows` and `statuses`.
    jurisdictions: list[dict[str, Any]]

    @property
    def rows(self) -> int:
        return sum(self.statuses.values())


def totals(board: StatusBoard | None) -> Totals:
    """Count a board's rows by status. On the damage board, that is the degree of damage."""
    if board is None:
        return Totals({}, [])
    zeros = {each.value: 0 for each in board.statuses if not each.is_retired}
    overall, places = Counter(zeros), defaultdict[Any, dict[str, int]](zeros.copy)
    groups = board.rows.values_list("jurisdiction", "jurisdiction__name", "status")
    for jurisdiction, name, status, count in groups.annotate(count=Count("*")):
        overall[status] += count
        places[jurisdiction, name or UNLOCATED][status] = count
    return Totals(
        dict(overall),
        [
            {"jurisdiction": pk, "name": name, "rows": sum(counts.values()), "statuses": counts}
            for (pk, name), counts in sorted(places.items(), key=lambda e: (not e[0][0], e[0][1]))
        ],
    )


def sums(board: StatusBoard) -> dict[Column, float]:
    """Add up each number column, leaving out settled rows, such as closed shelters."""
    columns = [each for each in board.shown_columns if each.type == ColumnType.NUMBER]
    rows = board.rows.exclude(status__in=[e.value for e in board.statuses if e.is_settled])
    added = rows.aggregate(
        **{
            f"sum_{each.key}": Sum(Cast(KeyTextTransform(each.key, "cells"), FloatField()))
            for each in columns
        }
    )
    return {each: added[f"sum_{each.key}"] or 0 for each in columns}


@dataclass(frozen=True)
class PublicSite:
    """A shelter or a point of distribution, as the public may see it."""

    id: Any
    kind: str
    eoc: Eoc
    name: str
    status: Choice
    address: str
    latitude: float | None
    longitude: float | None
    # The label and the text of each other public column, such as ("Pets", "Pets welcome").
    details: list[tuple[str, str]]
    updated_at: datetime


def public_sites(eoc: Eoc | None = None) -> list[PublicSite]:
    """Return the published rows, closed ones included.

    Words come only from the copy that was approved. A status is current, since it is one of the
    board's own choices.
    """
    rows = BoardRow.objects.filter(published_at__isnull=False, board__retired_at=None)
    rows = rows.filter(board__eoc=eoc) if eoc else rows
    sites = [_as_public(row) for row in rows.select_related("board__eoc")]
    return sorted(sites, key=lambda each: (each.status.is_settled, each.name))


def _as_public(row: BoardRow) -> PublicSite:
    board, approved, details = row.board, row.published_cells, []
    assert board.eoc
    assert row.published_at
    columns = {each.key: each for each in board.shown_columns if each.is_public}
    place = approved.get("place", {}) if "place" in columns else {}
    for key, column in columns.items():
        choice = column.choice(row.cells.get(key))
        if key not in {"name", "status", "place"} and (text := choice or approved.get(key)):
            details.append((column.label, choice.label if choice else str(text)))
    return PublicSite(
        id=row.id,
        kind=board.kind,
        eoc=board.eoc,
        name=approved["name"],
        status=row.status_choice,
        address=place.get("text", ""),
        latitude=place.get("latitude"),
        longitude=place.get("longitude"),
        details=details,
        updated_at=max(row.published_at, row.reported_at or row.published_at),
    )
