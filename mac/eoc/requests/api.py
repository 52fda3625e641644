from rest_framework import serializers

from areacommand.approvals.api import ApprovableRequestViewSet
from core.api.fields import Reference
from core.api.operations import Operation
from core.api.routing import route
from incidents.logistics.requests.api import NewResourceRequest
from incidents.logistics.requests.models import ResourceRequest
from mac.eoc.boards.models import BoardRow
from mac.eoc.requests.actions import make_request
from mac.eoc.staffing.models import Eoc


class NewRequestOfAnyone(NewResourceRequest):
    # This is not a `Reference`, because an agency asks an EOC whose records it cannot read.
    eoc = serializers.PrimaryKeyRelatedField(
        queryset=Eoc.objects.all(),
        pk_field=serializers.UUIDField(),
        required=False,
        help_text="The EOC to ask, for a request that has no incident.",
    )
    board_row = Reference(
        queryset=BoardRow.objects.all(),
        required=False,
        help_text="The shelter or other row that needs it, used instead of `incident` or `eoc`. "
        "It supplies `requested_for`, `report_to` and `contact`.",
    )
    is_exercise = serializers.BooleanField(
        required=False,
        help_text="For a request with no incident. By default, true if the EOC's own staff make "
        "it while all of the EOC's open incidents are exercises.",
    )

    class Meta:
        model = ResourceRequest
        fields = [*NewResourceRequest.Meta.fields, "eoc", "agency", "board_row", "is_exercise"]
        optional = ["incident"]


@route("resource-requests")
class EocRequestViewSet(ApprovableRequestViewSet):
    create = Operation(make_request, NewRequestOfAnyone)
