from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.information.inquiries import actions
from mac.information.inquiries.models import MediaInquiry, Rumour

INQUIRY_FIELDS = ["outlet", "reporter", "contact", "question", "due_at", "owner"]
RUMOR_FIELDS = ["text", "source", "release"]


class MediaInquirySerializer(RecordSerializer):
    class Meta:
        model = MediaInquiry
        fields = ["jic", *INQUIRY_FIELDS, "owner_name", "received_at", "status", "answer"]
        fields += ["release", "answered_by", "answered_at"]


class RumourSerializer(RecordSerializer):
    class Meta:
        model = Rumour
        fields = ["jic", *RUMOR_FIELDS, "heard_at", "dismissed_at"]


class NewMediaInquiry(ModelInput):
    class Meta:
        model = MediaInquiry
        fields = ["id", "jic", *INQUIRY_FIELDS]


class MediaInquiryChanges(ModelInput):
    class Meta:
        model = MediaInquiry
        fields = INQUIRY_FIELDS


class InquiryAnswer(ModelInput):
    class Meta:
        model = MediaInquiry
        fields = ["answer", "release"]


@route("media-inquiries")
class MediaInquiryViewSet(RecordViewSet):
    serializer_class = MediaInquirySerializer
    filterset_fields = ["jic", "status", "owner"]
    search_fields = ["outlet", "reporter", "question", "answer"]

    create = Operation(actions.log_inquiry, NewMediaInquiry)
    partial_update = Operation(actions.update_inquiry, MediaInquiryChanges)
    answer = Operation(actions.answer_inquiry, InquiryAnswer)


class NewRumour(ModelInput):
    class Meta:
        model = Rumour
        fields = ["id", "jic", *RUMOR_FIELDS]


class RumourChanges(ModelInput):
    class Meta:
        model = Rumour
        fields = RUMOR_FIELDS


@route("rumours")
class RumourViewSet(RecordViewSet):
    serializer_class = RumourSerializer
    filterset_fields = ["jic", "release"]
    search_fields = ["text", "source"]

    create = Operation(actions.log_rumor, NewRumour)
    partial_update = Operation(actions.update_rumor, RumourChanges)
    dismiss = Operation(actions.dismiss_rumor, OptionalReason)
