from rest_framework import serializers

from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.command.api import Agreement, Disagreement
from mac.releases import actions
from mac.releases.models import Release
from mac.releases.serializers import (
    WORDING_FIELDS,
    ApprovalSerializer,
    ReleaseSerializer,
    ReleaseVersionSerializer,
)

STALE = "Refuse if the release is no longer at this version."


class NewRelease(ModelInput):
    class Meta:
        model = Release
        fields = ["id", "incident", *WORDING_FIELDS]


class ReleaseChanges(ModelInput):
    based_on = serializers.IntegerField(min_value=1, required=False, help_text=STALE)

    class Meta:
        model = Release
        fields = [*WORDING_FIELDS, "based_on"]


class VersionRead(Input):
    version = serializers.IntegerField(min_value=1, required=False, help_text=STALE)


class ReleaseViewSet(RecordViewSet):
    serializer_class = ReleaseSerializer
    ordering = ["-created_at"]
    filterset_fields = ["incident", "status", "kind"]
    search_fields = ["title", "body"]

    create = Operation(actions.draft_release, NewRelease)
    partial_update = Operation(actions.revise_release, ReleaseChanges)
    submit = Operation(actions.submit_release, VersionRead)
    approve = Operation(actions.approve, Agreement)
    request_changes = Operation(actions.request_changes, Disagreement)
    publish = Operation(actions.publish, VersionRead)
    retract = Operation(actions.retract, Reason)
    discard = Operation(actions.discard, OptionalReason)


class ReleaseVersionViewSet(RecordViewSet):
    serializer_class = ReleaseVersionSerializer
    filterset_fields = ["incident", "release"]


class ApprovalViewSet(RecordViewSet):
    serializer_class = ApprovalSerializer
    filterset_fields = ["incident", "release", "commander"]
