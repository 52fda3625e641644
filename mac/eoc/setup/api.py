"""The setup's writes are on the EOC's own routes. This one reads the invitations back."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.invitations.api import IssuedInvitationSerializer
from core.access.policy import find
from core.api.representation import represent
from core.api.routing import nested_route
from core.api.views import BaseViewSet, single_page, single_page_serializer
from core.problems import Forbidden
from mac.eoc.setup.queries import invitations_to_hand_out
from mac.eoc.staffing.models import Eoc


@nested_route("eocs", "invitations/", "invitations", name="eocs-invitations")
class EocInvitationViewSet(BaseViewSet):
    @extend_schema(
        responses=single_page_serializer(IssuedInvitationSerializer),
        operation_id="eocs_invitations",
    )
    def invitations(self, request: Request, **kwargs: Any) -> Response:
        """List the open invitations from pasted lists, with their secrets, for an administrator."""
        eoc = find(self.viewer, Eoc, kwargs["id"])
        if not self.account.has_admin_access:
            raise Forbidden("Only a MACS administrator can see these links.")
        waiting = invitations_to_hand_out(eoc)
        return single_page([represent(each, IssuedInvitationSerializer) for each in waiting])
