from core.api.representation import RecordSerializer
from mac.inquiries.models import MediaInquiry, Rumour

INQUIRY_FIELDS = ["outlet", "reporter", "contact", "question", "due_at", "owner"]
RUMOUR_FIELDS = ["text", "source", "release"]


class MediaInquirySerializer(RecordSerializer):
    class Meta:
        model = MediaInquiry
        fields = ["jic", *INQUIRY_FIELDS, "owner_name", "received_at", "status", "answer"]
        fields += ["release", "answered_by", "answered_at"]


class RumourSerializer(RecordSerializer):
    class Meta:
        model = Rumour
        fields = ["jic", *RUMOUR_FIELDS, "heard_at", "dismissed_at"]
