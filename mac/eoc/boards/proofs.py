from collections.abc import Iterator

from core.journal.comparison import proof
from incidents.base.attachments.models import StoredFile
from mac.eoc.boards.design.columns import ColumnType
from mac.eoc.boards.models import StatusBoard


@proof
def photos_are_kept() -> Iterator[str]:
    stored = set(StoredFile.objects.values_list("sha256", flat=True))
    for board in StatusBoard.objects.iterator():
        for key in (each.key for each in board.all_columns if each.type == ColumnType.PHOTO):
            for row in board.rows.filter(cells__has_key=key).iterator():
                if row.cells[key] not in stored:
                    yield f"the photo of {row.ref} was deleted"
