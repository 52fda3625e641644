from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.mailing.models import Mailing, MailingList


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
