from collections.abc import Iterator
from io import BytesIO

from django.utils.text import slugify

from core.access.policy import Viewer
from core.archives.writing import write_archive
from core.exports.formats import write_csv
from incidents.base.attachments.models import StoredFile
from incidents.base.incident.models import Incident
from mac.eoc.boards.design.columns import ColumnType
from mac.eoc.boards.files.exporting import board_table
from mac.eoc.boards.models import StatusBoard


def board_documents(incident: Incident, viewer: Viewer | None) -> Iterator[tuple[str, bytes]]:
    """Yield an archive of each of an incident's boards, since each has a journal of its own."""
    boards = StatusBoard.objects.filter(incident=incident).order_by("created_at")
    for board in viewer.visible(boards) if viewer else boards:
        written = BytesIO()
        write_archive(written, board, f"{board}, {board.owner_name}", viewer, _contents(board))
        yield f"boards/{slugify(board.name)[:50]}-{board.id}.zip", written.getvalue()


def _contents(board: StatusBoard) -> Iterator[tuple[str, bytes]]:
    yield "rows.csv", write_csv(board_table(board, board.rows.all()))
    keys = [each.key for each in board.all_columns if each.type == ColumnType.PHOTO]
    photos = {row.cells[key] for row in board.rows.all() for key in keys if key in row.cells}
    for digest in sorted(photos):
        yield f"photos/{digest}.jpeg", bytes(StoredFile.objects.get(pk=digest).content)
