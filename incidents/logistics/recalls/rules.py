from core.journal.work import current_work
from core.journal.writing import with_reason
from core.prepared import fetch
from core.rules.advisories import Finding, Findings
from incidents.logistics.recalls.models import RecallNotice
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory


@board_advisory(
    "An agency has recalled a unit or person that only command can safely release.",
    RecallNotice,
    code="recall_pending",
)
def recall_pending(board: Board) -> Findings:
    for notice in _notices(board, RecallNotice.Status.PENDING):
        demand = with_reason(f"{notice.agency} wants {notice.name} back", notice.reason.rstrip("."))
        yield Finding(
            notice,
            f"{demand}. At the time of the recall: {notice.delayed_because} "
            f"Release {notice.name} as soon as that is safe.",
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
