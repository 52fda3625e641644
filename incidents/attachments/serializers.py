from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.attachments.models import Attachment


class AttachmentSerializer(RecordSerializer):
    sha256 = serializers.CharField(source="file_id")

    class Meta:
        model = Attachment
        fields = ["incident", "title", "media_type", "size", "pages", "sha256", "struck_at"]
