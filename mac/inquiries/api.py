from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.inquiries import actions
from mac.inquiries.models import MediaInquiry, Rumour
from mac.inquiries.serializers import (
    INQUIRY_FIELDS,
    RUMOUR_FIELDS,
    MediaInquirySerializer,
    RumourSerializer,
)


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
        fields = ["id", "jic", *RUMOUR_FIELDS]


class RumourChanges(ModelInput):
    class Meta:
        model = Rumour
        fields = RUMOUR_FIELDS


@route("rumours")
class RumourViewSet(RecordViewSet):
    serializer_class = RumourSerializer
    filterset_fields = ["jic", "release"]
    search_fields = ["text", "source"]

    create = Operation(actions.log_rumour, NewRumour)
    partial_update = Operation(actions.update_rumour, RumourChanges)
    dismiss = Operation(actions.dismiss_rumour, OptionalReason)
