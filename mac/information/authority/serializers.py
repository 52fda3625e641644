from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.information.authority.models import EocApproval
from mac.information.evacuation.serializers import EvacuationSerializer
from mac.information.releases.models import TEXT_FIELDS, Release
from mac.information.releases.serializers import WordingSerializer


class EocApprovalSerializer(RecordSerializer):
    jurisdictions = serializers.ListField(
        child=serializers.UUIDField(), help_text="The jurisdictions that the decision is for."
    )

    class Meta:
        model = EocApproval
        fields = ["incident", "release", "version", "account", "name", "jurisdictions", "agrees"]
        fields += ["comment", "decided_at"]


class ReleaseWordingSerializer(WordingSerializer):
    """What the public reads in a release, with nothing about its incident."""

    topics = None  # type: ignore[assignment]
    evacuation = EvacuationSerializer(source="public_evacuation", allow_null=True)

    class Meta:
        model = Release
        fields = ["version", "kind", "language", *TEXT_FIELDS, "translations", "alert"]
        fields += ["attachments", "status", "is_exercise", "is_template", "published_at", "issuer"]
        fields += ["evacuation"]
