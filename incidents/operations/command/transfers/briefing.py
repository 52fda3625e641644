"""Drafting a briefing from the board. Items that only the commander knows are left blank."""

from collections.abc import Callable, Iterable

from core.observations import without_postdated
from core.wording import listed
from incidents.operations.board.board import Board
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.reports.models import ProgressReport
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import Order
from incidents.operations.safety.hazards.models import Hazard

MAX_NAMES = 15
MAX_ITEM_LENGTH = 4000


def _sentences(*parts: object) -> str:
    return " ".join(f"{str(part).rstrip('.')}." for part in parts if part)


def _labeled_list(label: str, things: Iterable[object]) -> str:
    names = listed(things, MAX_NAMES)
    return f"{label}: {names}" if names else ""


def _earlier_situation(board: Board) -> str:
    return _sentences(board.initial_report)


def _situation(board: Board) -> str:
    incident = board.incident
    progress = ProgressReport.objects.filter(incident=incident).order_by("reported_at").last()
    figures = (
        without_postdated(SituationReport.objects.filter(incident=incident))
        .order_by("as_of")
        .last()
    )
    heading = f"{incident.get_kind_display()}, alarm {incident.alarm}"
    return _sentences(
        heading, progress or board.initial_report, figures, figures and figures.summary
    )


def _objectives(board: Board) -> str:
    in_effect = ObjectiveSet.objects.filter(incident=board.incident, status="in_effect").first()
    return _sentences(*(each["text"] for each in (in_effect.objectives if in_effect else [])))


def _objectives_open(board: Board) -> str:
    tasks = (f"{order} ({order.check_in})" for order in board.orders.values())
    return _sentences(_objectives(board), _labeled_list("In progress", tasks))


def _progress(board: Board) -> str:
    done = Order.objects.filter(incident=board.incident, status=Order.Status.COMPLETE)
    text = _sentences(
        _labeled_list("Benchmarks", board.benchmarks),
        _labeled_list("Completed", done.order_by("ended_at")),
    )
    return text or "Nothing has been reported complete."


def _strategy(board: Board) -> str:
    strategy = board.command and board.command.get_strategy_display()
    return _sentences(
        strategy, _labeled_list("Tasks", dict.fromkeys(map(str, board.orders.values())))
    )


def _organization(board: Board) -> str:
    staff = (f"{each} ({each.element or each.title})" for each in board.staff)
    unfilled = (node for node in board.nodes.values() if node.element and not node.holder)
    return (
        _sentences(_labeled_list("Staff", staff), _labeled_list("Unfilled", unfilled))
        or "Command only."
    )


def _committed(board: Board) -> str:
    units = (f"{unit} ({unit.assignment or 'command'})" for unit in board.assigned_units)
    return _sentences(_labeled_list("Assigned", units)) or "No unit is assigned."


def _available(board: Board) -> str:
    free = (unit for unit in board.on_scene if unit.status == CheckIn.Status.AVAILABLE)
    out = (unit for unit in board.on_scene if unit.status == CheckIn.Status.OUT_OF_SERVICE)
    coming = (unit for unit in board.units if not unit.checked_in_at)
    text = [
        _labeled_list("Available", free),
        _labeled_list("Out of service", out),
        _labeled_list("Incoming", coming),
    ]
    return _sentences(*text) or "No unit is available."


def _resources(board: Board) -> str:
    return f"{_committed(board)} {_available(board)}"


def _safety(board: Board) -> str:
    roll_call = board.open_roll_call
    text = _sentences(
        _labeled_list("Active emergencies", board.emergencies),
        _labeled_list(
            "Missing", (each["name"] for each in (roll_call.missing if roll_call else []))
        ),
        _labeled_list("In the hazard zone", (each.check_in for each in board.in_zone.values())),
        _labeled_list("Hazards", Hazard.objects.current().filter(incident=board.incident)),
    )
    return text or "No hazard is recorded, and nobody is recorded in the hazard zone."


SOURCES: dict[str, Callable[[Board], str]] = {
    "earlier_situation": _earlier_situation,
    "situation": _situation,
    "priorities": _objectives,
    "objectives": _objectives,
    "objectives_open": _objectives_open,
    "objectives_met": _progress,
    "strategy": _strategy,
    "progress": _progress,
    "organization": _organization,
    "resources": _resources,
    "resources_and_organization": lambda board: f"{_resources(board)} {_organization(board)}",
    "deployment": _committed,
    "units_committed": _committed,
    "units_available": _available,
    "safety": _safety,
}


def draft_briefing(board: Board) -> dict[str, str]:
    items = board.profile.briefing
    return {
        item: SOURCES[item](board)[:MAX_ITEM_LENGTH] if item in SOURCES else "" for item in items
    }
