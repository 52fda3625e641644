from rest_framework import serializers

from core.api.fields import Base64Field
from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.information.site import actions
from mac.information.site.models import PublicSite


class PublicSiteSerializer(RecordSerializer):
    seal = serializers.CharField(
        source="seal_id", allow_null=True, help_text="The SHA-256 hash of `/public/seal.png`."
    )

    class Meta:
        model = PublicSite
        fields = ["name", "phone", "seal"]


class PublicSiteChanges(ModelInput):
    class Meta:
        model = PublicSite
        fields = ["name", "phone"]


class Seal(Input):
    content = Base64Field(help_text="A PNG, JPEG, WebP or GIF picture, encoded in Base64.")


@route("public-sites")
class PublicSiteViewSet(RecordViewSet):
    serializer_class = PublicSiteSerializer

    configure = Operation(actions.configure_site, PublicSiteChanges, on_list=True)
    set_seal = Operation(actions.set_seal, Seal, on_list=True)
    remove_seal = Operation(actions.remove_seal, on_list=True)
