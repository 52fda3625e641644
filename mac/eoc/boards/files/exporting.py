from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from core.exports.table import CHUNK, ExportTable, check_row_limit
from mac.eoc.boards.files.headings import headings_of, parts_of
from mac.eoc.boards.models import BoardRow, StatusBoard

ABOUT_THE_ROW = ["reported_at", "reported_by", "external_id", "id"]


def board_table(board: StatusBoard, rows: QuerySet[BoardRow]) -> ExportTable:
    """Lay out a board's rows with a heading for each column, retired ones included."""
    check_row_limit(rows)
    columns = [(each, parts_of(each)) for each in board.all_columns]
    fields = ["cells", "name", "latitude", "longitude", "jurisdiction__name", *ABOUT_THE_ROW]

    def flattened() -> Iterator[dict[str, Any]]:
        for row in rows.order_by("created_at", "id").values(*fields).iterator(CHUNK):
            flat: dict[str, Any] = {**row, "jurisdiction": row["jurisdiction__name"]}
            for column, parts in columns:
                value = row["cells"].get(column.key)
                choice = column.choice(value)
                flat[column.key] = choice.label if choice else value
                flat |= {heading: (value or {}).get(part) for part, heading in parts.items()}
            yield flat

    headings = [heading for column, _ in columns for heading in headings_of(column)]
    title = "".join(each if each.isalnum() else "-" for each in board.name.lower())
    return ExportTable(title, [*headings, "jurisdiction", *ABOUT_THE_ROW], flattened())
