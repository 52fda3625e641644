from rest_framework import serializers

from core.api.filters import FoldedSearchFilter
from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.eoc.boards.design.api import OwnerFilterBackend
from mac.eoc.boards.models import BoardRow
from mac.eoc.boards.rows import actions, publishing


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
