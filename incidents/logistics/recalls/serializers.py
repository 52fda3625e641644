from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.logistics.recalls.models import Recall, RecallNotice


class RecallSerializer(RecordSerializer):
    class Meta:
        model = Recall
        fields = ["agency", "resource", "person", "name", "is_exercise", "reason", "status"]
        fields += ["due_at"]


class RecallNoticeSerializer(RecordSerializer):
    class Meta:
        model = RecallNotice
        fields = ["incident", "recall", "agency", "name", "reason", "status", "delayed_because"]
        fields += ["due_at"]


class DeploymentSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    resource = serializers.UUIDField(source="resource.id", allow_null=True)
    person = serializers.UUIDField(source="person.id", allow_null=True)
    incident = serializers.UUIDField(
        source="incident.id", allow_null=True, help_text="Null if you cannot see the incident."
    )
    is_exercise = serializers.BooleanField()
    since = serializers.DateTimeField()
    recall = serializers.UUIDField(
        source="recall.id", allow_null=True, help_text="The pending recall, if there is one."
    )
