"""Importing a board's rows. A row is known again by its id, its external id or its name."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from core.access.actor import Actor
from core.access.policy import Viewer
from core.folding import fold_text
from core.imports.entries import merge_entries, reusable_id, without_blanks
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Hints, Line
from core.imports.report import Difference, Report
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import Work, current_work
from core.observations import observed
from core.problems import Invalid
from core.wording import listed
from mac.eoc.boards.design import ready_made
from mac.eoc.boards.design.columns import NAME, ColumnType
from mac.eoc.boards.files.reading import cell_in, file_columns, percent_class
from mac.eoc.boards.models import UPDATE_BOARD, BoardRow, StatusBoard
from mac.eoc.boards.rows import actions
from mac.eoc.boards.rows.cells import cell_text, pinned, read_cell
from mac.eoc.boards.rows.locating import Locator

ABOUT_THE_ROW = {
    "board": Column(is_common=True),
    "eoc": Column(),
    "incident": Column(),
    "id": Column(),
    "external_id": Column("Its id in another system.", ["global id", "shelter id", "facility id"]),
    "jurisdiction": Column("By default, the one that its point lies in.", is_common=True),
    "reported_at": Column(aliases=["as of", "last updated"]),
}


class BoardRowImporter(TableImporter):
    kind = "board-rows"
    right = UPDATE_BOARD
    # If set, it imports only into this kind of board.
    board_kind: ClassVar[str] = ""
    columns = file_columns(ready_made.columns_of(StatusBoard.Kind.CUSTOM)) | ABOUT_THE_ROW
    needs = []

    def __init__(self, actor: Actor, hints: Hints, report: Report) -> None:
        self.board = self._board_for(actor, hints.values)
        actions.require_in_use(self.board)
        self.shown, self.zone = self.board.shown_columns, self.board.time_zone
        self.columns = file_columns(self.shown) | ABOUT_THE_ROW
        self.locator = Locator(self.board)
        self._authorized: Work | None = None
        self._matched: set[UUID] = set()
        super().__init__(actor, hints, report)

    @classmethod
    def columns_given(cls, actor: Actor, values: Mapping[str, str]) -> Mapping[str, Column]:
        with suppress(Invalid):
            return file_columns(cls._board_for(actor, values).shown_columns) | ABOUT_THE_ROW
        return cls.columns

    @classmethod
    def _board_for(cls, actor: Actor, values: Mapping[str, str]) -> StatusBoard:
        boards = StatusBoard.objects.filter(retired_at=None).select_related("eoc", "incident")
        if actor.account:
            boards = boards.filter(id__in=Viewer.of(actor.account).scopes_with(UPDATE_BOARD))
        if cls.board_kind:
            boards = boards.filter(kind=cls.board_kind)
        for field, prefix in [("board", ""), ("eoc", "eoc__"), ("incident", "incident__")]:
            if given := values.get(field):
                is_named = Q((f"{prefix}name__folded", given)) | Q((f"{prefix}id", _as_id(given)))
                boards = boards.filter(is_named | Q(kind=given) if field == "board" else is_named)
        found = list(boards.order_by("created_at"))
        if len(found) == 1:
            return found[0]
        names = listed(f"{each} at {each.owner}" for each in found)
        raise Invalid(
            f"This could go on {names}. Import it from the board's own page, or choose one with "
            "--set board=NAME and --set eoc=NAME."
            if found
            else "There is no such board that you can update. Each EOC comes with its boards, so a "
            "new installation needs an EOC first.",
            field="set",
        )

    def read(self, line: Line) -> tuple[object, Entry]:
        cells, has_geometry = {}, True
        for column in self.shown:
            value = cell_in(line, column, self.zone, has_geometry=has_geometry)
            has_geometry = has_geometry and column.type != ColumnType.PLACE
            try:
                cells[column.key] = read_cell(column, value)
            except Invalid as problem:
                raise Invalid(problem.detail, field=column.key) from None
        reported_at = line.time("reported_at", self.zone)
        more = {
            "id": line.id(),
            "external_id": line.known("external_id"),
            "jurisdiction": self._jurisdiction_in(line),
            "reported_at": reported_at and observed(reported_at, field="reported_at"),
        }
        cells = without_blanks(cells)
        # Two lines with no name may be two apartments at one address, and must both be counted.
        likeness = (_name_of(cells), _place_of(cells)) if NAME in cells else object()
        key = more["id"] or more["external_id"] or likeness
        return key, Entry(line, cells, more=more)

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        self._names_in_file = Counter(_name_of(each[-1].values) for each in records.values())
        return records.items()

    def plan(self, key: Any, entries: list[Entry]) -> Change | None:
        entry, cells = entries[-1], merge_entries(entries)
        actor = replace(self.actor, occurred_at=entry.more["reported_at"])
        if (stored := self._match(entry, cells)) is None:
            return self._addition(actor, entry, cells)
        self._matched.add(stored.id)
        return self._update(actor, entry, cells, stored)

    def _addition(self, actor: Actor, entry: Entry, cells: dict[str, Any]) -> Change:
        if original := percent_class(entry.line):
            cells.setdefault("notes", f"Reported as {original}")
        details = {name: entry.more[name] for name in ("external_id", "jurisdiction")}
        try:
            row = actions.new_row(
                self.board, cells, self.locator, **details, **reusable_id(entry.more["id"])
            )
        except Invalid as problem:
            raise Invalid(problem.detail, field=str(problem.field).removeprefix("cells.")) from None
        writing.validate(row)

        def add() -> None:
            self._authorize()
            # A batch that fails is rolled back, and its rows are then saved one by one.
            row._state.adding, row.revision, row.created_at = True, 0, timezone.now()
            actions.save_new_row(actor, row)

        return entry.creates(row, add)

    def _update(
        self, actor: Actor, entry: Entry, cells: dict[str, Any], row: BoardRow
    ) -> Change | None:
        changed, differences, line = {}, [], entry.line
        for column in (each for each in self.shown if each.key in cells):
            old, new = row.cells.get(column.key), cells[column.key]
            if isinstance(old, dict) and _keeps_other_parts(old, new):
                new = old | new
            if old == new:
                continue
            texts = [cell_text(column, each, self.zone) for each in (old, new)]
            if actions.is_superseded(actor, row, column.key):
                line.warn(column.key, f"“{texts[0]}” is newer, so “{texts[1]}” is not used.")
            else:
                changed[column.key] = new
                differences.append(Difference(line.column(column.key), *texts))
        place = entry.more["jurisdiction"]
        if not (place or row.jurisdiction_id or "place" in changed):
            # Boundaries may have been loaded since the row was.
            found = self.locator.jurisdiction_at(row.latitude, row.longitude)
            place = Jurisdiction.with_id(found) if found else None
        if place and place.id != row.jurisdiction_id:
            differences.append(Difference("jurisdiction", str(row.jurisdiction or ""), str(place)))

        def update() -> None:
            self._authorize()
            lock(row)
            row.board = self.board
            actions.report_cells(actor, row, pinned(self.board, changed), place, self.locator)

        return entry.updates(row, differences, update)

    def _authorize(self) -> None:
        """Check once for each transaction, which holds the board's lock until it ends."""
        if self._authorized is not current_work():
            self.actor.authorize(UPDATE_BOARD, self.board)
            actions.require_in_use(self.board)
            self._authorized = current_work()

    def _match(self, entry: Entry, cells: Mapping[str, Any]) -> BoardRow | None:
        external_id, name = entry.more["external_id"], _name_of(cells)
        for key in [entry.more["id"], external_id]:
            if key and key in self._stored:
                return self._stored[key][0]
        # A shelter whose address was corrected is the same one, unless two share its name.
        is_only = cells.get(NAME) and self._names_in_file[name] == len(self._stored[name]) == 1
        for row in self._stored[name if is_only else (name, _place_of(cells))]:
            if row.id not in self._matched and not (external_id and row.external_id):
                return row
        return None

    @cached_property
    def _stored(self) -> dict[Hashable, list[BoardRow]]:
        found = defaultdict(list)
        for row in self.board.rows.order_by("created_at"):
            name = _name_of(row.cells)
            # The row may have been given a point that its file never had.
            unpinned = row.cells | {"place": {"text": row.cells.get("place", {}).get("text", "")}}
            places = {(name, _place_of(each)) for each in (row.cells, unpinned)}
            for key in [row.id, row.external_id, name, *places]:
                found[key].append(row)
        return found

    def _jurisdiction_in(self, line: Line) -> Jurisdiction | None:
        name = line.known("jurisdiction")
        found = self._jurisdictions.get(fold_text(name)) if name else None
        if name and not found:
            line.warn("jurisdiction", f"“{name}” is not in {self.board.owner}'s area.")
        return found

    @cached_property
    def _jurisdictions(self) -> dict[str, Jurisdiction | None]:
        covered = with_descendants(self.board.owner.jurisdictions.values_list("id", flat=True))
        found: dict[str, Jurisdiction | None] = {}
        for place in Jurisdiction.objects.filter(id__in=covered):
            for word in {fold_text(place.name), fold_text(place.code)}:
                found[word] = None if word in found else place
        return found


class ShelterImporter(BoardRowImporter):
    kind = "shelters"
    board_kind = StatusBoard.Kind.SHELTERS
    columns = file_columns(ready_made.columns_of(board_kind)) | ABOUT_THE_ROW


class DamageImporter(BoardRowImporter):
    kind = "damage"
    board_kind = StatusBoard.Kind.DAMAGE
    columns = file_columns(ready_made.columns_of(board_kind)) | ABOUT_THE_ROW


def _as_id(text: str) -> UUID:
    try:
        return UUID(text.rpartition(":")[2])
    except ValueError:
        return UUID(int=0)


def _name_of(cells: Mapping[str, Any]) -> tuple[str]:
    """A damaged building has no name, but a house and its shed share an address."""
    return (fold_text(str(cells.get(NAME) or cells.get("structure", ""))),)


def _place_of(cells: Mapping[str, Any]) -> Hashable:
    place = cells.get("place", {})
    point = place.get("latitude"), place.get("longitude")
    text = fold_text(place.get("text", ""))
    return cells.get("lifeline"), text or point, None if cells.get(NAME) else point


def _keeps_other_parts(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """A blank erases nothing, but a new address must not keep the old one's point."""
    return not ("text" in old and "text" in new) or bool(old["text"] == new["text"])
