from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from core.api.downloads import download, replies_with_file
from core.api.fields import Base64Field
from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.problems import NotFound
from incidents.base.attachments import actions
from incidents.base.attachments.models import Attachment
from incidents.base.attachments.sharing import find_to_download


class AttachmentSerializer(RecordSerializer):
    sha256 = serializers.CharField(source="file_id")

    class Meta:
        model = Attachment
        fields = ["incident", "title", "media_type", "size", "pages", "sha256", "struck_at"]


class NewAttachment(ModelInput):
    content = Base64Field(help_text="The file's content, encoded in Base64.")

    class Meta:
        model = Attachment
        fields = ["id", "incident", "title", "content"]


def download_attachment(attachment: Attachment) -> HttpResponse:
    """Serve the file as generic binary data, so that a browser never displays or runs it."""
    content = bytes(attachment.file.content)
    response = download(content, attachment.file_name, "application/octet-stream")
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    return response


@route("attachments")
class AttachmentViewSet(RecordViewSet):
    serializer_class = AttachmentSerializer
    filterset_fields = ["incident"]
    search_fields = ["title"]

    create = Operation(actions.attach, NewAttachment)
    strike = Operation(actions.strike_attachment, Reason)

    @replies_with_file("application/octet-stream")
    @action(detail=True)
    def content(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download the file."""
        attachment = find_to_download(self.viewer, self.kwargs["id"])
        if attachment.struck_at:
            raise NotFound(f"{attachment} has been struck.", code="struck")
        return download_attachment(attachment)
