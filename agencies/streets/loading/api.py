from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.streets.loading import uploading
from agencies.streets.loading.models import StreetLoad
from core.access.actor import Actor
from core.api.encoding import JSONParser
from core.api.inputs import Input, StrictSerializer
from core.api.routing import route
from core.api.views import BaseViewSet, single_page, single_page_serializer
from core.problems import Forbidden, NotFound


class StreetLoadSerializer(serializers.ModelSerializer[StreetLoad]):
    problem = serializers.DictField(read_only=True, allow_null=True, help_text="Why it failed.")

    class Meta:
        model = StreetLoad
        fields = [
            *("id", "name", "size", "received", "whole", "status", "percent", "problem"),
            *("street_area", "created_at", "updated_at"),
        ]
        read_only_fields = fields


class StreetLoadOptions(StrictSerializer):
    whole = serializers.BooleanField(
        default=False, help_text="Keep all of the file, instead of cutting it to the jurisdictions."
    )


class NewStreetLoad(StreetLoadOptions):
    file = serializers.FileField(
        max_length=200, allow_empty_file=True, help_text="The file, or at least its first 1 MiB."
    )
    size = serializers.IntegerField(
        min_value=0, required=False, help_text="The size of the whole file, if more will follow."
    )


class NewStreetLoadPart(StrictSerializer):
    offset = serializers.IntegerField(min_value=0, help_text="Where in the file this part begins.")
    file = serializers.FileField()


@route("street-loads")
class StreetLoadViewSet(BaseViewSet):
    """Each of these writes can be repeated safely, with or without an Idempotency-Key."""

    serializer_class = StreetLoadSerializer
    parser_classes = [JSONParser, MultiPartParser]

    def get_queryset(self) -> QuerySet[StreetLoad]:
        loads = StreetLoad.objects.order_by("-created_at")
        is_admin = not getattr(self, "swagger_fake_view", False) and self.account.has_admin_access
        return loads if is_admin else loads.none()

    def get_object(self) -> StreetLoad:
        if load := self.get_queryset().filter(id=self.kwargs["id"]).first():
            return load
        raise NotFound("There is no such load, or you are not an administrator.")

    @extend_schema(
        operation_id="street_loads_list", responses=single_page_serializer(StreetLoadSerializer)
    )
    def list(self, request: Request) -> HttpResponse:
        """List the loads of the last two days."""
        return single_page(StreetLoadSerializer(self.get_queryset(), many=True).data)

    def retrieve(self, request: Request, **kwargs: str) -> Response:
        return _shown(self.get_object())

    @extend_schema(
        request={"multipart/form-data": NewStreetLoad}, responses={201: StreetLoadSerializer}
    )
    def create(self, request: Request) -> Response:
        """Send an OpenStreetMap extract. It is loaded in the background once it has all arrived."""
        if not self.account.has_admin_access:
            raise Forbidden("Only a MACS administrator can load streets.")
        asked = NewStreetLoad.read(request.data)
        file = asked["file"]
        load = uploading.begin_load(
            actor=Actor(self.account),
            name=file.name,
            size=asked.get("size", file.size),
            whole=asked["whole"],
            first_part=file,
        )
        return _shown(load, status=201)

    @extend_schema(request=NewStreetLoadPart)
    @action(["POST"], detail=True)
    def parts(self, request: Request, **kwargs: str) -> Response:
        """Send more of the file, beginning at `received`."""
        load, asked = self.get_object(), NewStreetLoadPart.read(request.data)
        actor, offset = Actor(self.account), asked["offset"]
        return _shown(
            uploading.add_part(actor=actor, load=load, offset=offset, content=asked["file"])
        )

    @extend_schema(request=StreetLoadOptions)
    @action(["POST"], detail=True)
    def retry(self, request: Request, **kwargs: str) -> Response:
        """Try a failed load again, without sending its file again."""
        load, asked = self.get_object(), StreetLoadOptions.read(request.data)
        return _shown(uploading.retry_load(actor=Actor(self.account), load=load, **asked))

    @extend_schema(request=Input)
    @action(["POST"], detail=True)
    def cancel(self, request: Request, **kwargs: str) -> Response:
        """Stop a load, or dismiss one that failed, and discard its file."""
        load = self.get_object()
        Input.read(request.data, context={"view": self})
        return _shown(uploading.cancel_load(actor=Actor(self.account), load=load))


def _shown(load: StreetLoad, status: int = 200) -> Response:
    return Response(StreetLoadSerializer(load).data, status=status)
