from rest_framework import serializers

from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.outbox.api import ShowsDeliveries
from mac.information.mailing import actions
from mac.information.mailing.models import MAX_ADDRESSES, Mailing, MailingList
from mac.information.releases.models import Release

PUBLIC_KINDS = [each for each in Release.Kind.choices if each[0] != Release.Kind.TALKING_POINTS]


class MailingListSerializer(RecordSerializer):
    addresses = serializers.ListField(child=serializers.CharField())
    kinds = serializers.ListField(child=serializers.CharField(), help_text="Empty for all kinds.")

    class Meta:
        model = MailingList
        fields = ["jic", "name", "addresses", "kinds", "takes_exercises"]


class MailingSerializer(RecordSerializer):
    class Meta:
        model = Mailing
        fields = ["incident", "release", "mailing_list", "name", "is_retraction"]
        fields += ["waiting", "delivered", "failed", "error"]


def address_list() -> serializers.ListField:
    child = serializers.EmailField(max_length=254)
    return serializers.ListField(child=child, required=False, max_length=MAX_ADDRESSES)


class MailingListChanges(ModelInput):
    kinds = serializers.ListField(
        child=serializers.ChoiceField(PUBLIC_KINDS), required=False, max_length=20
    )

    class Meta:
        model = MailingList
        fields = ["name", "kinds", "takes_exercises"]


class NewMailingList(MailingListChanges):
    addresses = address_list()

    class Meta:
        model = MailingList
        fields = ["id", "jic", "name", "addresses", "kinds", "takes_exercises"]


class AddressChanges(Input):
    add = address_list()
    remove = address_list()


@route("mailing-lists")
class MailingListViewSet(RecordViewSet):
    serializer_class = MailingListSerializer
    filterset_fields = ["jic"]

    create = Operation(actions.create_list, NewMailingList)
    partial_update = Operation(actions.update_list, MailingListChanges)
    change_addresses = Operation(actions.change_addresses, AddressChanges)
    end = Operation(actions.end_list)


@route("mailings")
class MailingViewSet(ShowsDeliveries):
    serializer_class = MailingSerializer
    filterset_fields = ["incident", "release", "mailing_list"]

    retry = Operation(actions.retry_mailing)
