from rest_framework import serializers

from areacommand.reassignment import actions
from core.api.fields import InstantField, Reference
from core.api.inputs import Input
from core.api.operations import Operation
from core.api.routing import route
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.resources.check_ins.api import CheckInViewSet, Move, Release


class Destination(Input):
    incident = Reference(queryset=Incident.objects.all())
    request = Reference(
        queryset=ResourceRequest.objects.all(),
        required=False,
        help_text="The request that the unit fills. By default, the first that it meets.",
    )
    expected_at = InstantField(required=False, allow_null=True)
    location = serializers.CharField(
        max_length=500, required=False, allow_blank=True, help_text="Where the unit is to report."
    )


class AreaReassignment(Destination, Release):
    pass


@route("check-ins")
class ReassignableCheckInViewSet(CheckInViewSet):
    move = Operation(actions.move_or_reassign, Move)
    reassign = Operation(actions.reassign, AreaReassignment)
