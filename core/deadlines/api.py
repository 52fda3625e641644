from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.deadlines.models import Deadline


class DeadlineSerializer(AnyScopeSerializer):
    class Meta:
        model = Deadline
        fields = ["scope", "kind", "about", "summary", "due_at", "status"]


@route("deadlines")
class DeadlineViewSet(RecordViewSet):
    serializer_class = DeadlineSerializer
    ordering = ["due_at"]
    filterset_fields = ["kind", "status"]
    search_fields = ["summary"]
