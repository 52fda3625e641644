from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from core.access.policy import Viewer
from core.api.downloads import download, replies_with_file
from core.api.filters import FoldedSearchFilter
from core.api.inputs import Input, ModelInput, StrictSerializer
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.exports.table import ExportTable
from core.problems import NotFound
from incidents.base.attachments.models import StoredFile
from mac.eoc.boards.design.api import OwnerFilterBackend
from mac.eoc.boards.design.columns import ColumnType
from mac.eoc.boards.files.exporting import board_table
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.rows import actions, publishing
from mac.eoc.boards.rows.photos import THUMBNAIL_SIDE, without_metadata


class BoardRowSerializer(RecordSerializer):
    class Meta:
        model = BoardRow
        fields = [
            *("board", "name", "status", "cells", "latitude", "longitude", "jurisdiction"),
            *("external_id", "reported_at", "reported_by", "cell_times", "late_cells"),
            *("published_cells", "published_at"),
        ]


class NewBoardRow(ModelInput):
    cells = serializers.DictField(help_text="Each value, by the key of its column.")

    class Meta:
        model = BoardRow
        fields = ["id", "board", "cells", "jurisdiction", "external_id"]


class BoardRowChanges(ModelInput):
    cells = serializers.DictField(help_text="Only the cells that you are changing.")
    cells_read = serializers.DictField(
        help_text="Those cells as you read them. Fail with `edit_conflict` if any has changed."
    )

    class Meta:
        model = BoardRow
        fields = ["cells", "cells_read", "jurisdiction"]


class RowPublication(Input):
    reviewed = serializers.DictField(
        required=False,
        help_text="The public cells that you read, other than statuses. Fail if they have changed.",
    )


class PhotoQuery(StrictSerializer):
    column = serializers.CharField(max_length=40, default="photo", help_text="The column's key.")
    thumbnail = serializers.BooleanField(default=False)
    sha256 = serializers.CharField(
        max_length=64, required=False, help_text="The cell's value. Fail if it has been replaced."
    )


@route("board-rows")
class BoardRowViewSet(RecordViewSet):
    serializer_class = BoardRowSerializer
    filter_backends = [OwnerFilterBackend, FoldedSearchFilter]
    filterset_fields = ["board", "status", "jurisdiction", "external_id"]
    search_fields = ["words"]

    create = Operation(actions.add_row, NewBoardRow)
    partial_update = Operation(actions.update_row, BoardRowChanges)
    confirm = Operation(actions.confirm_row)
    publish = Operation(publishing.publish_row, RowPublication)
    unpublish = Operation(publishing.unpublish_row)

    @classmethod
    def as_listed(
        cls, title: str, records: QuerySet[Any], file_format: str, viewer: Viewer | None
    ) -> ExportTable:
        """Give each column its own heading, if the rows are all from one board."""
        boards = list(StatusBoard.objects.filter(id__in=records.values("board"))[:2])
        if len(boards) == 1:
            return board_table(boards[0], records)
        return super().as_listed(title, records, file_format, viewer)

    @replies_with_file("image/jpeg", parameters=[PhotoQuery])
    @action(detail=True)
    def photo(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download the photo in one of the row's cells."""
        row, asked = self.get_object(), PhotoQuery.read(request.query_params)
        column, digest = row.board.column(asked["column"]), row.cells.get(asked["column"])
        is_photo = column and column.type == ColumnType.PHOTO
        if not (is_photo and digest) or asked.get("sha256", digest) != digest:
            raise NotFound(f"{row} has no photo there.", field="column")
        content = bytes(StoredFile.objects.get(pk=digest).content)
        if asked["thumbnail"]:
            content = without_metadata(content, field="column", longest_side=THUMBNAIL_SIDE)
        return download(content, f"{row}.jpeg", "image/jpeg", inline=True)
