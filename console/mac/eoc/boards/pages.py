from functools import cached_property
from typing import Any, Generic, TypeVar
from uuid import UUID

import orjson
from django.db.models import Case, F, When
from django.http import Http404
from django.urls import reverse
from django.utils.text import capfirst

from console.areacommand.centers.pages import HEADING as CENTER_HEADING
from console.areacommand.centers.pages import CenterPage
from console.frame.listing import Listing
from console.frame.pages import Page, Parts, RecordPage
from console.frame.qr import full_address
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING as INCIDENT_HEADING
from console.incidents.base.incident.pages import IncidentPage
from console.incidents.logistics.requests.pages import in_order, load_rights
from console.mac.eoc.boards.forms import UPDATE_ROW
from console.mac.eoc.boards.summary import Summary
from console.mac.eoc.boards.table import Table
from core.journal.models import Event
from core.journal.queries import visible_events
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from mac.eoc.boards.design.columns import Column
from mac.eoc.boards.design.ready_made import essential_keys
from mac.eoc.boards.models import SHARE_BOARD, BoardLink, BoardRow, StatusBoard
from mac.eoc.boards.rows.actions import describe_cells
from mac.eoc.staffing.models import Eoc

R = TypeVar("R", StatusBoard, BoardRow, BoardLink)

CONTENTS = [StatusBoard, BoardRow]
HEADING: Parts = {"boards/_heading": []}


class ListsBoards(Page):
    record: Any
    template = "boards/list.html"

    @cached_property
    def boards(self) -> list[StatusBoard]:
        boards = StatusBoard.objects.filter(**{self.record.subject_kind: self.record})
        return list(self.visible(boards).order_by("created_at", "name"))

    @property
    def summaries(self) -> list[Summary]:
        return [Summary(each) for each in self.boards if not each.retired_at]

    @property
    def retired(self) -> list[StatusBoard]:
        return [each for each in self.boards if each.retired_at]

    @property
    def scope_ids(self) -> list[UUID]:
        return [self.record.id, *(each.id for each in self.boards)]


@page_at("eocs/<uuid:id>/boards/", name="eoc_boards")
class EocBoards(ListsBoards, CenterPage):
    model = Eoc
    parts = {**CENTER_HEADING, "boards/_list": CONTENTS}


@page_at("incidents/<uuid:id>/status-boards/", name="incident_boards")
class IncidentBoards(ListsBoards, IncidentPage):
    parts = {**INCIDENT_HEADING, "boards/_list": CONTENTS}


class OnBoard(RecordPage[R], Generic[R]):
    """A page about a board, or about one of its rows or links."""

    every_part_follows = [StatusBoard, Incident]

    def admit(self) -> None:
        super().admit()
        record: Any = self.record
        self.board: StatusBoard = getattr(record, "board", record)
        self.section = "picture" if self.board.eoc_id else "incidents"

    @property
    def context(self) -> dict[str, Any]:
        return {**super().context, "board": self.board}

    @cached_property
    def zone(self) -> str:
        return self.board.time_zone

    @property
    def scope_ids(self) -> list[UUID]:
        return [self.board.id, self.board.owner_ref.id]

    @property
    def natures(self) -> set[str]:
        return {self.board.incident.nature} if self.board.incident else set()

    @property
    def list_name(self) -> str:
        return f"{self.board.owner_ref.kind}_boards"

    @property
    def blank_table(self) -> Table:
        return self.table_of([])

    def table_of(self, rows: list[BoardRow]) -> Table:
        can_update = UPDATE_ROW.is_offered(self.rights, self.board)
        return Table(self.board, rows, self.viewer, can_update=can_update)


@page_at("boards/<uuid:id>/", name="status_board")
class BoardPage(OnBoard[StatusBoard]):
    model = StatusBoard
    template = "boards/board.html"
    parts = {
        **HEADING,
        "boards/_totals": [BoardRow],
        "boards/_rows": [BoardRow],
        "boards/_editors": [],
    }

    @property
    def offline_pages(self) -> dict[str, str]:
        return {reverse("status_board", args=[self.board.id]): self.board.name}

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.board)

    @cached_property
    def rows(self) -> Listing[BoardRow]:
        rows = self.board.rows.all()
        if self.request.GET.get("only"):
            rows = rows.filter(self.board.stale_condition())
        if status := self.request.GET.get("status"):
            rows = rows.filter(status=status)
        return self.listing(rows.order_by(*self._order, "id"), "words")

    @property
    def table(self) -> Table:
        return self.table_of(self.rows.rows)

    @property
    def _order(self) -> list[Any]:
        """A row keeps its place when its status is tapped, unless that settles it."""
        if self.board.kind == StatusBoard.Kind.DAMAGE:
            return ["-created_at"]
        if column := self.board.column("lifeline"):
            places = [When(cells__lifeline=e.value, then=n) for n, e in enumerate(column.choices)]
            return [Case(*places), "created_at"]
        settled = [each.value for each in self.board.statuses if each.is_settled]
        return [Case(When(status__in=settled, then=1), default=0), "name"] if settled else ["name"]


@page_at("boards/<uuid:id>/wall/", name="board_wall")
class BoardWall(BoardPage):
    template = "boards/wall.html"
    page_size = 100

    @cached_property
    def rows(self) -> Listing[BoardRow]:
        rows = self.board.rows.order_by(*self._order, "id")
        if self.board.kind == StatusBoard.Kind.LIFELINES:
            # The tiles above already say which lifelines are stable or unknown.
            rows = rows.exclude(status__in=["stable", "unknown", "not_applicable"])
        return self.listing(rows)

    def table_of(self, rows: list[BoardRow]) -> Table:
        table = Table(self.board, rows, self.viewer, can_update=False)
        # The room reads a wall from a distance, so a column with nothing to say gives up its space.
        table.columns = [e for e in table.columns if any(e.key in row.cells for row in rows)]
        return table


@page_at("boards/<uuid:id>/columns/", name="board_columns")
class ColumnsPage(OnBoard[StatusBoard]):
    model = StatusBoard
    template = "boards/columns.html"
    parts = {**HEADING, "boards/_columns": []}

    @property
    def columns(self) -> list[tuple[Column, bool]]:
        """Each column, and whether it can be retired."""
        essential = essential_keys(self.board)
        return [(each, each.key not in essential) for each in self.board.all_columns]


@page_at("boards/<uuid:id>/links/", name="board_links")
class LinksPage(OnBoard[StatusBoard]):
    model = StatusBoard
    template = "boards/links.html"
    parts = {**HEADING, "boards/_links": [BoardLink]}

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(SHARE_BOARD, self.board):
            raise Http404

    @cached_property
    def links(self) -> list[BoardLink]:
        order = F("ended_at").desc(nulls_first=True), "-expires_at"
        links = self.board.links.prefetch_related("rows").order_by(*order)
        return self.shortlist("links", links, self.page_size)


@page_at("board-links/<uuid:id>/", name="board_link")
class LinkPage(OnBoard[BoardLink]):
    model = BoardLink
    template = "boards/link.html"
    parts = {"boards/_link": [BoardLink]}

    @property
    def address(self) -> str:
        return full_address(self.request, reverse("partner", args=[self.record.secret]))


@page_at("board-rows/<uuid:id>/", name="board_row")
class RowPage(OnBoard[BoardRow]):
    model = BoardRow
    template = "boards/row.html"
    parts = {
        "boards/_row": [BoardRow],
        "boards/_history": [BoardRow],
        "boards/_editors": [],
        "eoc_requests/_for_row": [ResourceRequest, Fill],
    }

    @property
    def scope_ids(self) -> list[UUID]:
        """Each of the row's requests can be a scope of its own."""
        return []

    @cached_property
    def requests(self) -> list[ResourceRequest]:
        own = self.visible(ResourceRequest.objects.filter(board_row=self.record.id))
        return load_rights(self, list(in_order(own)))

    @property
    def table(self) -> Table:
        return self.table_of([self.record])

    @cached_property
    def history(self) -> Listing[Event]:
        events = visible_events(self.viewer).filter(subject_id=self.record.id)
        return self.listing(events.order_by("-seq"), "summary", "actor_name")

    @property
    def reports(self) -> list[tuple[Event, str]]:
        """Each event in words. The first one lists the values that the row started with."""
        return [(each, self._in_words(each)) for each in self.history.rows]

    def _in_words(self, event: Event) -> str:
        if event.type != "board_row.created":
            return str(capfirst(event.summary.removeprefix(f"{self.record}: ")))
        return f"Added. {'; '.join(describe_cells(self.board, orjson.loads(event.data)['cells']))}"
