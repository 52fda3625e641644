"""Proposals for regrouping when a supervisor's span of control is too large."""

from dataclasses import dataclass

from agencies.positions.catalog import DEPTHS, DIVISIONS_AND_GROUPS, OPERATIONS, POSITIONS, Level
from core.wording import listed
from incidents.operations.board.board import Board, Node
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn

DirectReport = CheckIn | Element


@dataclass(frozen=True)
class Regrouping:
    """A proposed new element, and the units or elements that would report to it."""

    position: str
    members: list[DirectReport]
    # True if the new element is a sibling of the overloaded one, because no level fits below it.
    is_beside: bool = False

    def __str__(self) -> str:
        post = POSITIONS[self.position]
        what = post.element or Level(post.level).label.lower()
        return f"a new {what} for {listed(self.members, 3)}"


def propose_regroupings(
    board: Board, node: Node, *, include_empty: bool = False
) -> list[Regrouping]:
    """Propose new elements that reduce the node's span of control to the limit.

    If one step cannot reach the limit, the proposals get as close to it as possible.
    """
    depth = DEPTHS[node.element.level] if node.element else 0
    children = node.reporting(include_empty=include_empty)
    units: list[DirectReport] = list(node.units_directed)
    elements = [child.element for child in children if child.element]
    teams: list[DirectReport] = [each for each in elements if each.is_team]
    divisions: list[DirectReport] = [
        each for each in elements if each.level in DIVISIONS_AND_GROUPS
    ]
    tactical: list[DirectReport] = [
        each for each in elements if each.post.is_tactical and each.position != OPERATIONS
    ]
    # Keep units that have the same task together.
    units.sort(key=lambda unit: getattr(unit, "task", "").casefold())
    excess = len(children) + len(units) - board.profile.largest_span
    if excess <= 0:
        return []
    size = min(board.profile.ideal_span, board.profile.largest_span)
    proposals: list[Regrouping] = []

    def gather(position: str, candidates: list[DirectReport], *, is_beside: bool = False) -> None:
        nonlocal excess
        while excess > 0 and len(members := candidates[:size]) > 1:
            del candidates[:size]
            proposals.append(Regrouping(position, members, is_beside))
            excess -= len(members) - (not is_beside)

    if depth < DEPTHS[Level.GROUP]:
        gather("group_supervisor", units + teams)
    elif depth < DEPTHS[Level.TASK_FORCE]:
        gather("task_force_leader", units)
    if proposals:
        return proposals
    if depth == 0 and len(tactical) > 1 and not board.element_led_by(OPERATIONS):
        return [Regrouping(OPERATIONS, tactical)]
    if depth <= DEPTHS[Level.BRANCH]:
        gather("branch_director", divisions, is_beside=depth == DEPTHS[Level.BRANCH])
    return proposals
