from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from agencies.positions.catalog import Level
from console.frame.pages import Sheet
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from console.incidents.operations.command.pages import TACTICAL_STATE
from console.incidents.operations.safety.pages import ROLL_CALL, ParPage
from core.rules.models import Advisory
from incidents.operations.board.board import Node
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import OPEN, Order
from incidents.operations.safety.accountability.models import ZoneEntry


@dataclass(frozen=True)
class Tile:
    unit: CheckIn
    order: Order | None
    entry: ZoneEntry | None


@dataclass(frozen=True)
class Column:
    title: str
    # The action that moves a unit here. It is empty if units cannot be moved to this column.
    verb: str
    tiles: list[Tile]
    node: Node | None = None


@page_at("incidents/<uuid:id>/board/", name="board")
class CommandBoard(ParPage, IncidentPage):
    template = "tactics/board.html"
    parts = {
        **HEADING,
        **TACTICAL_STATE,
        **ROLL_CALL,
        "incident/_advisories": [Advisory],
        "tactics/_columns": [CheckIn, Element, Channel, Order, ZoneEntry],
    }

    @cached_property
    def columns(self) -> list[Column]:
        board = self.board
        orders, in_zone = board.orders, board.in_zone

        def tiles(units: list[CheckIn]) -> list[Tile]:
            return [Tile(unit, orders.get(unit.id), in_zone.get(unit.id)) for unit in units]

        command = board.nodes[None]
        # A chief who came alone and holds a position is not waiting for work.
        position_holders = {each.person_id for each in board.commanders} | {
            each.person_id for each in board.staff
        }
        direct = [
            unit
            for unit in command.units
            if unit.status == CheckIn.Status.ASSIGNED or unit.person_id in position_holders
        ]
        taken = {unit.id for unit in direct}
        others = [unit for unit in command.units if unit.id not in taken]
        awaited = [unit for unit in board.units if not unit.checked_in_at]
        # Facilities such as staging come first, because the next unit is taken from there.
        places = sorted(_places(command), key=lambda node: not _is_facility(node))
        waiting = sum(map(_is_facility, places))
        placed = [Column(str(node), "assign", tiles(node.units), node) for node in places]
        return [
            *([Column("En route", "", tiles(awaited))] if awaited else []),
            Column("Unassigned", "stand-by", tiles(others)),
            *placed[:waiting],
            Column("Command", "assign", tiles(direct)),
            *placed[waiting:],
        ]


def _is_facility(node: Node) -> bool:
    return node.element is not None and node.element.level == Level.FACILITY


def _places(above: Node) -> Iterator[Node]:
    """Every element that units work in, in the order of the chart."""
    for node in above.children:
        element = node.element
        is_overhead = element and element.level in {Level.SECTION, Level.BRANCH}
        if (
            node.units
            or _is_facility(node)
            or (element and element.post.is_tactical and not is_overhead)
        ):
            yield node
        yield from _places(node)


@page_at("sheets/check-ins/<uuid:id>/", name="unit_sheet")
class UnitSheet(Sheet[CheckIn]):
    model = CheckIn
    template = "tactics/unit_sheet.html"

    @cached_property
    def order(self) -> Order | None:
        return self.record.orders.filter(OPEN).first()

    @cached_property
    def entry(self) -> ZoneEntry | None:
        return self.record.zone_entries.current().first()
