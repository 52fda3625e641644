from core.api.representation import AnyScopeSerializer
from core.deadlines.models import Deadline


class DeadlineSerializer(AnyScopeSerializer):
    class Meta:
        model = Deadline
        fields = ["scope", "kind", "about", "summary", "due_at", "status"]
