from datetime import timedelta

from core.rules.advisories import Due, Finding, Findings
from incidents.base.incident.kinds import Feature
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_clock
from incidents.operations.command.commanders.models import Command
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.resources.check_ins.models import CheckIn

SEARCH_REPORTS = {
    Benchmark.Kind.PRIMARY_ALL_CLEAR,
    Benchmark.Kind.SECONDARY_ALL_CLEAR,
    Benchmark.Kind.SEARCH_NOT_POSSIBLE,
}


@board_clock(
    "An incident that needs formal command must have a progress report at the profile's "
    "interval, until it is under control.",
    Command,
    CheckIn,
    ProgressReport,
    Benchmark,
    code="progress_report_due",
)
def progress_report_due(board: Board) -> Findings:
    minutes = board.profile.progress_report_minutes
    if not (minutes and board.command and board.needs_formal_command and board.is_active):
        return
    if board.is_routine:
        return
    last = ProgressReport.objects.filter(incident=board.incident).order_by("reported_at").last()
    since = max(board.command.started_at, last.reported_at) if last else board.command.started_at
    due = Due(since + timedelta(minutes=minutes), "A progress report is due")
    yield Finding(board.incident, f"There has been no progress report for {minutes} minutes.", due)


@board_clock(
    "A structure fire has no all-clear or search report within the profile's time limit after "
    "the first arrival, and is not fully involved.",
    Command,
    CheckIn,
    InitialReport,
    ProgressReport,
    Benchmark,
    code="primary_search_overdue",
)
def primary_search_overdue(board: Board) -> Findings:
    incident, minutes = board.incident, board.profile.primary_search_minutes
    if not (minutes and incident.traits.has(Feature.BUILDING)):
        return
    arrivals = [unit.checked_in_at for unit in board.on_scene if unit.checked_in_at]
    arrivals += [board.command.started_at] if board.command else []
    report = board.initial_report
    if (
        not arrivals
        or (report and report.conditions == InitialReport.Conditions.FULLY_INVOLVED)
        or any(each.kind in SEARCH_REPORTS for each in board.benchmarks)
        or ProgressReport.objects.filter(incident=incident).exclude(search="").exists()
    ):
        return
    due = Due(min(arrivals) + timedelta(minutes=minutes), "The primary search should be reported")
    yield Finding(
        incident, f"The primary search has not been reported after {minutes} minutes.", due
    )
