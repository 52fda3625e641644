from django.http import HttpResponse
from rest_framework.decorators import action
from rest_framework.request import Request

from core.api.downloads import download, replies_with_file
from core.api.fields import Base64Field
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.attachments import actions
from incidents.attachments.models import Attachment
from incidents.attachments.serializers import AttachmentSerializer


class NewAttachment(ModelInput):
    content = Base64Field(help_text="The file, in base 64.")

    class Meta:
        model = Attachment
        fields = ["id", "incident", "title", "content"]


class AttachmentViewSet(RecordViewSet):
    serializer_class = AttachmentSerializer
    filterset_fields = ["incident"]
    search_fields = ["title"]

    create = Operation(actions.attach, NewAttachment)

    @replies_with_file("application/octet-stream")
    @action(detail=True)
    def content(self, request: Request, **kwargs: str) -> HttpResponse:
        """The file, as a download."""
        each = self.get_object()
        return download(
            bytes(each.file.content), f"{each}.{each.extension}", "application/octet-stream"
        )
