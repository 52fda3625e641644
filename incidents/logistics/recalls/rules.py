from core.journal.work import current_work
from core.journal.writing import with_reason
from core.prepared import fetch
from core.rules.advisories import Due, Finding, Findings
from core.times import local_text
from incidents.logistics.recalls.models import RecallNotice
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory, board_clock


@board_advisory(
    "An agency wants a unit or person back by a set time, or only command can safely release them.",
    RecallNotice,
    code="recall_pending",
)
def recall_pending(board: Board) -> Findings:
    for notice in _notices(board, RecallNotice.Status.PENDING):
        demand = f"{notice.agency} wants {notice.name} back"
        advice = (
            f"At the time of the recall: {notice.delayed_because} "
            f"Release {notice.name} as soon as that is safe."
        )
        if notice.due_at:
            demand += f" by {local_text(notice.due_at, board.incident.time_zone)}"
            advice = f"Release {notice.name} by then."
        yield Finding(notice, f"{with_reason(demand, notice.reason.rstrip('.'))}. {advice}")


@board_clock(
    "The time by which an agency wanted a unit or person back has passed.",
    RecallNotice,
    code="recall_overdue",
)
def recall_overdue(board: Board) -> Findings:
    for notice in _notices(board, RecallNotice.Status.PENDING):
        if notice.due_at:
            due = local_text(notice.due_at, board.incident.time_zone)
            yield Finding(
                notice,
                f"{notice.name} was to be released to {notice.agency} by {due}.",
                Due(notice.due_at, f"{notice.agency} wants {notice.name} back"),
            )


@board_advisory(
    "An agency has recalled its unit or person from the incident.",
    RecallNotice,
    code="resource_recalled",
)
def resource_recalled(board: Board) -> Findings:
    for notice in _notices(board, RecallNotice.Status.RECALLED):
        news = with_reason(f"{notice.agency} has recalled {notice.name}", notice.reason.rstrip("."))
        yield Finding(notice, f"{news}. Reassign any work that is left.")


def _notices(board: Board, status: str) -> list[RecallNotice]:
    incident, work = board.incident, current_work()
    if incident.id in work.new_scopes:
        return []
    notices = work.read_once(
        (RecallNotice, incident.id),
        lambda: fetch(
            lambda i: RecallNotice.objects.filter(incident=i).select_related("agency"), incident
        ),
    )
    return [each for each in notices if each.status == status]
