from rest_framework import serializers

from agencies.people.models import Membership, Person
from core.api.representation import RecordSerializer

POSTING_FIELDS = ["person", "name", "agency"]


class PersonSerializer(RecordSerializer):
    class Meta:
        model = Person
        fields = ["agency", "name", "rank", "grade", "phone", "email", "is_active", "external_id"]


class DirectoryEntrySerializer(RecordSerializer):
    agency_name = serializers.CharField(source="agency.name")
    account = serializers.UUIDField(source="account_id", allow_null=True)

    class Meta:
        model = Person
        fields = ["name", "rank", "agency", "agency_name", "account"]


class MembershipSerializer(RecordSerializer):
    prefetch = ["account"]
    # A username never changes, so it is safe to include it from the account.
    username = serializers.CharField(source="account.username")

    class Meta:
        model = Membership
        fields = ["agency", "account", "username", "role", "is_pending"]
