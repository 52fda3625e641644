from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.planning.improvements import actions
from incidents.planning.improvements.models import ImprovementItem

EDITABLE_FIELDS = ["observation", "corrective_action", "owner", "due_on"]


class ImprovementItemSerializer(RecordSerializer):
    class Meta:
        model = ImprovementItem
        fields = ["incident", *EDITABLE_FIELDS, "status", "outcome", "author_name"]


class NewImprovementItem(ModelInput):
    class Meta:
        model = ImprovementItem
        fields = ["id", "incident", *EDITABLE_FIELDS]


class ImprovementItemChanges(ModelInput):
    class Meta:
        model = ImprovementItem
        fields = EDITABLE_FIELDS


class ImprovementOutcome(ModelInput):
    class Meta:
        model = ImprovementItem
        fields = ["outcome"]


@route("improvement-items")
class ImprovementItemViewSet(RecordViewSet):
    serializer_class = ImprovementItemSerializer
    filterset_fields = ["incident", "status"]
    search_fields = ["observation", "corrective_action", "owner"]

    create = Operation(actions.add_item, NewImprovementItem)
    partial_update = Operation(actions.update_item, ImprovementItemChanges)
    complete = Operation(actions.complete_item, ImprovementOutcome)
    drop = Operation(actions.drop_item, Reason)
