from rest_framework import serializers

from core.api.representation import RecordSerializer
from core.deadlines.models import Deadline


class DeadlineSerializer(RecordSerializer):
    scope = serializers.CharField()

    class Meta:
        model = Deadline
        fields = ["scope", "kind", "about", "summary", "due_at", "status"]
