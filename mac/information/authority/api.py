from core.api.routing import route
from core.api.views import RecordViewSet
from mac.information.authority.serializers import EocApprovalSerializer


@route("eoc-approvals")
class EocApprovalViewSet(RecordViewSet):
    serializer_class = EocApprovalSerializer
    filterset_fields = ["incident", "release"]
