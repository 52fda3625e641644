from rest_framework import serializers

from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.eoc.boards.links import actions
from mac.eoc.boards.models import BoardLink

EDITABLE_FIELDS = ["partner", "rows", "can_add_rows", "expires_at"]


class BoardLinkSerializer(RecordSerializer):
    class Meta:
        model = BoardLink
        fields = ["board", *EDITABLE_FIELDS]


class OpenedBoardLinkSerializer(BoardLinkSerializer):
    secret = serializers.CharField(help_text="The link's page is `/partner/SECRET/`.")

    class Meta(BoardLinkSerializer.Meta):
        fields = [*BoardLinkSerializer.Meta.fields, "secret"]


class NewBoardLink(ModelInput):
    class Meta:
        model = BoardLink
        fields = ["id", "board", *EDITABLE_FIELDS]
        optional = ["expires_at"]


class BoardLinkChanges(ModelInput):
    class Meta:
        model = BoardLink
        fields = EDITABLE_FIELDS


@route("board-links")
class BoardLinkViewSet(RecordViewSet):
    serializer_class = BoardLinkSerializer
    filterset_fields = ["board"]

    create = Operation(actions.open_link, NewBoardLink, secret_reply=OpenedBoardLinkSerializer)
    partial_update = Operation(actions.update_link, BoardLinkChanges)
    end = Operation(actions.end_link, OptionalReason)
