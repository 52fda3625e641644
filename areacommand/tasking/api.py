from areacommand.centres.models import Centre
from areacommand.tasking import actions
from areacommand.tasking.models import Task
from areacommand.tasking.serializers import EDITABLE_FIELDS, TaskSerializer
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet


class NewTask(ModelInput):
    scope = ScopeReference(Centre, help_text="The area command or EOC that the task is for.")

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
