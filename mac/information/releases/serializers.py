from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.command.commanders.serializers import DECISION_FIELDS
from mac.information.alerts.serializers import AlertTermsSerializer
from mac.information.evacuation.serializers import EvacuationSerializer
from mac.information.releases import models
from mac.information.releases.models import WORDING_FIELDS


def names(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class TranslationSerializer(serializers.Serializer[Any]):
    language = serializers.CharField()
    title = serializers.CharField()
    body = serializers.CharField()
    wireless_text = serializers.CharField(allow_blank=True)
    wireless_long_text = serializers.CharField(allow_blank=True)
    is_outdated = serializers.BooleanField(
        help_text="True if the original was edited after this translation was saved."
    )


class EnclosureSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="One of the incident's attachments.")
    title = serializers.CharField()
    media_type = serializers.CharField()
    size = serializers.IntegerField()
    sha256 = serializers.CharField()


class WordingSerializer(RecordSerializer):
    attachments = EnclosureSerializer(many=True)
    translations = TranslationSerializer(many=True)
    topics = names("The restricted topics that the author declared.")
    alert = AlertTermsSerializer(allow_null=True)
    evacuation = EvacuationSerializer(allow_null=True, help_text="For a notice that sets zones.")


class ReleaseSerializer(WordingSerializer):
    awaiting = serializers.ListField(
        child=serializers.UUIDField(),
        help_text="The commanders who have not approved this version.",
    )
    uncleared = names(
        "The restricted topics that the release mentions and command has not cleared."
    )

    class Meta:
        model = models.Release
        fields = ["incident", "version", *WORDING_FIELDS, "status", "awaiting", "uncleared"]
        fields += ["is_exercise", "is_template", "template", "corrects", "replaced_by"]
        fields += ["is_lifting"]
        fields += ["publish_at", "held_because", "published_at", "issuer", "retracted_at"]


class ReleaseVersionSerializer(WordingSerializer):
    class Meta:
        model = models.ReleaseVersion
        fields = ["incident", "release", "version", *WORDING_FIELDS, "author", "author_name"]


class ApprovalSerializer(RecordSerializer):
    class Meta:
        model = models.Approval
        fields = ["release", *DECISION_FIELDS, "is_delegated"]


class ApprovalDelegationSerializer(RecordSerializer):
    class Meta:
        model = models.ApprovalDelegation
        fields = ["incident", "commander", "person", "name"]


class RestrictedTopicSerializer(RecordSerializer):
    words = names()

    class Meta:
        model = models.RestrictedTopic
        fields = ["incident", "name", "words"]


class TopicClearanceSerializer(RecordSerializer):
    topics = names()

    class Meta:
        model = models.TopicClearance
        fields = ["release", "topics", *DECISION_FIELDS]


class ReleaseCommentSerializer(RecordSerializer):
    class Meta:
        model = models.ReleaseComment
        fields = ["incident", "release", "version", "author_name", "text"]


class AgencyReviewSerializer(RecordSerializer):
    class Meta:
        model = models.AgencyReview
        fields = ["incident", "release", "agency", "status", "version", "answered_by", "comment"]


class FlawSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    blocks = serializers.BooleanField(help_text="False for a warning.")


class ReleaseCheckSerializer(serializers.Serializer[Any]):
    flaws = FlawSerializer(many=True)
    blanks = names("The placeholders that no approved fact fills.")
    blank_types = serializers.DictField(
        child=serializers.CharField(),
        help_text="Each blank's type, by name: `place`, `time`, `number`, `phone` or `any`.",
    )
