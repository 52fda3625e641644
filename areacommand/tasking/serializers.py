from areacommand.tasking.models import Task
from core.api.representation import AnyScopeSerializer

EDITABLE_FIELDS = ["text", "owner", "due_at"]


class TaskSerializer(AnyScopeSerializer):
    class Meta:
        model = Task
        fields = ["scope", *EDITABLE_FIELDS, "owner_name", "status", "outcome", "ended_at"]
