from core.api.routing import route
from core.api.views import RecordViewSet
from core.deadlines.serializers import DeadlineSerializer


@route("deadlines")
class DeadlineViewSet(RecordViewSet):
    serializer_class = DeadlineSerializer
    ordering = ["due_at"]
    filterset_fields = ["kind", "status"]
    search_fields = ["summary"]
