"""Read-only replay of the command board and the EOC picture at a moment chosen with a slider."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property

from django.utils import timezone

from console.areacommand.centers.orders import Order
from console.frame.pages import Page
from console.frame.rights import NoRights, Rights
from console.frame.routing import page_at
from console.incidents.operations.tactics.pages import CommandBoard
from console.mac.eoc.picture.pages import Picture
from core.journal.past import Past
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.board.past import PastBoard
from mac.eoc.picture import queries
from mac.eoc.picture.past import read_past_picture
from mac.eoc.staffing.models import Eoc

# How far back the picture's slider may reach, in hours.
TIME_RANGES = {6: "6 hours", 24: "1 day", 168: "1 week", 720: "30 days", 8760: "1 year"}


@dataclass(frozen=True)
class Slider:
    """Each value is a Unix timestamp on a whole minute."""

    first: int
    last: int
    value: int

    @classmethod
    def between(cls, start: datetime, end: datetime, asked: str) -> "Slider":
        first, last = (-int(-each.timestamp() // 60) * 60 for each in (min(start, end), end))
        value = int(asked[:12]) if asked.isdecimal() else last
        return cls(first, last, min(max(value, first), last))

    @property
    def moments(self) -> list[datetime]:
        return [datetime.fromtimestamp(each, UTC) for each in (self.first, self.last, self.value)]


class ReplayPage(Page):
    @property
    def span(self) -> tuple[datetime, datetime]:
        raise NotImplementedError

    @cached_property
    def slider(self) -> Slider:
        return Slider.between(*self.span, self.request.GET.get("at", ""))

    @cached_property
    def past(self) -> Past:
        moment = min(self.slider.moments[-1], timezone.now())
        return Past(self.viewer, moment, as_recorded=bool(self.request.GET.get("only")))

    @cached_property
    def rights(self) -> Rights:
        return NoRights(self.viewer)


@page_at("incidents/<uuid:id>/board/replay/", name="board_replay")
class BoardReplay(ReplayPage, CommandBoard):
    template = "replay/board.html"
    parts = {"replay/_board": []}
    every_part_follows = []

    @property
    def span(self) -> tuple[datetime, datetime]:
        incident = self.record
        return min(incident.started_at, incident.created_at), incident.closed_at or timezone.now()

    @cached_property
    def board(self) -> Board:
        return PastBoard(self.record, self.past)

    @property
    def had_begun(self) -> bool:
        return bool(self.past.of(Incident, [self.record.id]))


@page_at("picture/replay/", name="picture_replay")
class PictureReplay(ReplayPage, Picture):
    template = "replay/picture.html"
    parts = {"replay/_picture": []}
    reaches = TIME_RANGES

    @cached_property
    def hours(self) -> int:
        asked = self.request.GET.get("hours")
        return next((each for each in TIME_RANGES if str(each) == asked), 24)

    @property
    def span(self) -> tuple[datetime, datetime]:
        return timezone.now() - timedelta(hours=self.hours), timezone.now()

    @cached_property
    def order(self) -> Order | None:
        return Order(self.viewer, self.eoc, self.past.at) if self.eoc else None

    @property
    def activated(self) -> Eoc | None:
        return next(iter(self.past.of(Eoc, [self.eoc.id])), None) if self.eoc else None

    @cached_property
    def picture(self) -> queries.Picture:
        return read_past_picture(self.past, **self.narrowing)
