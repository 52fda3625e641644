from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from core.journal.work import action, current_work
from core.upgrading import before_serving
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.base.restriction.hooks import on_restrict
from mac.eoc.boards.design import ready_made
from mac.eoc.boards.design.actions import add_board
from mac.eoc.boards.models import BoardLink, StatusBoard
from mac.eoc.boards.queries import board_of
from mac.eoc.staffing.models import Eoc


@follows(Eoc)
def equip_new_eoc(eoc: Eoc) -> None:
    if eoc.id in current_work().new_scopes:
        add_missing_boards(eoc)


@before_serving
def equip_earlier_eocs() -> None:
    for eoc in Eoc.objects.exclude(boards__kind=ready_made.KINDS[-1]).order_by("created_at"):
        add_missing_boards(eoc)


@action
def add_missing_boards(eoc: Eoc) -> None:
    """A board that was retired is not missing."""
    lock(eoc)
    had = set(eoc.boards.values_list("kind", flat=True))
    for kind in ready_made.KINDS:
        if kind not in had:
            add_board(actor=MACS, scope=eoc, kind=kind)


@on_restrict
def end_partner_links(incident: Incident) -> None:
    for link in BoardLink.objects.current().filter(board__incident=incident):
        lock(link)
        writing.end(MACS, link, f"{link} revoked", reason="the incident was restricted")


@merge_step(Stage.RECORDS)
def carry_boards(merge: Merge) -> None:
    """If both incidents have a ready-made board, the duplicate's is kept beside it by name."""
    for board in StatusBoard.objects.filter(incident=merge.duplicate).order_by("created_at"):
        lock(board)
        is_ready_made = board.kind != StatusBoard.Kind.CUSTOM and not board.retired_at
        if is_ready_made and board_of(merge.survivor, board.kind):
            board.name = f"{board.name[:90]} (from {merge.duplicate.name[:100]})"
        board.incident = merge.survivor
        writing.save(merge.actor, board, "merged", f"From {merge.duplicate}: {board}")
    if merge.survivor.is_restricted:
        end_partner_links(merge.survivor)
