from areacommand.centers.models import Center
from areacommand.tasking import actions
from areacommand.tasking.models import Task
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet

EDITABLE_FIELDS = ["text", "owner", "due_at"]


class TaskSerializer(AnyScopeSerializer):
    class Meta:
        model = Task
        fields = ["scope", *EDITABLE_FIELDS, "owner_name", "status", "outcome", "ended_at"]


class NewTask(ModelInput):
    scope = ScopeReference(Center, help_text="The area command or EOC that the task is for.")

    class Meta:
        model = Task
        fields = ["id", "scope", *EDITABLE_FIELDS]


class TaskChanges(ModelInput):
    class Meta:
        model = Task
        fields = EDITABLE_FIELDS


class TaskOutcome(ModelInput):
    class Meta:
        model = Task
        fields = ["outcome"]


@route("tasks")
class TaskViewSet(RecordViewSet):
    serializer_class = TaskSerializer
    filterset_fields = ["status", "owner"]
    search_fields = ["text", "owner_name"]

    create = Operation(actions.assign_task, NewTask)
    partial_update = Operation(actions.update_task, TaskChanges)
    complete = Operation(actions.complete_task, TaskOutcome)
    cancel = Operation(actions.cancel_task, OptionalReason)
