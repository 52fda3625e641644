from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.command.serializers import DECISION_FIELDS
from mac.releases.models import Approval, Release, ReleaseVersion

WORDING_FIELDS = ["kind", "title", "body"]


class ReleaseSerializer(RecordSerializer):
    awaiting = serializers.ListField(
        child=serializers.UUIDField(),
        help_text="The commanders who have not approved this version.",
    )

    class Meta:
        model = Release
        fields = [
            "incident",
            "version",
            *WORDING_FIELDS,
            "status",
            "awaiting",
            "is_exercise",
            "published_at",
            "retracted_at",
        ]


class ReleaseVersionSerializer(RecordSerializer):
    class Meta:
        model = ReleaseVersion
        fields = ["incident", "release", "version", *WORDING_FIELDS, "author", "author_name"]


class ApprovalSerializer(RecordSerializer):
    class Meta:
        model = Approval
        fields = ["release", *DECISION_FIELDS]
