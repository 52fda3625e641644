from django.db.models import F, QuerySet
from rest_framework import serializers

from agencies.directory.models import Agency
from agencies.people import actions
from agencies.people.models import Membership, Person
from agencies.people.queries import appointable_people, offers_to
from agencies.people.serializers import (
    DirectoryEntrySerializer,
    MembershipSerializer,
    PersonSerializer,
)
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet

NAMES_PERSON = ["person", "name", "agency"]


class NamesPerson(Input):
    """The fields that `identify_person` reads."""

    person = Reference(queryset=Person.objects.all(), required=False)
    name = serializers.CharField(
        max_length=200,
        required=False,
        help_text=(
            "Used with `agency` instead of `person`. An unknown person is added to that agency's "
            "roster."
        ),
    )
    agency = Reference(queryset=Agency.objects.all(), required=False)


class NewPerson(ModelInput):
    class Meta:
        model = Person
        fields = ["id", "agency", "name", "rank", "grade", "phone", "email", "external_id"]


class PersonChanges(ModelInput):
    class Meta:
        model = Person
        fields = ["name", "rank", "grade", "phone", "email", "is_active", "external_id"]


@route("people")
class PersonViewSet(RecordViewSet):
    serializer_class = PersonSerializer
    ordering = ["name"]
    filterset_fields = ["agency", "grade", "is_active"]
    search_fields = ["name", "rank"]

    create = Operation(actions.add_person, NewPerson)
    partial_update = Operation(actions.update_person, PersonChanges)


@route("directory-entries")
class DirectoryViewSet(RecordViewSet):
    """A directory of people, without contact details.

    Accounts that can fill positions see the people of every agency.
    """

    serializer_class = DirectoryEntrySerializer
    ordering = ["name"]
    filterset_fields = ["agency"]
    search_fields = ["name", "rank", "agency__name"]

    def visible_records(self) -> QuerySet[Person]:
        return appointable_people(self.viewer).annotate(account_id=F("account__id"))


class NewMembership(ModelInput):
    class Meta:
        model = Membership
        fields = ["id", "agency", "account", "role"]


class MembershipChanges(ModelInput):
    class Meta:
        model = Membership
        fields = ["role"]


@route("memberships")
class MembershipViewSet(RecordViewSet):
    serializer_class = MembershipSerializer
    filterset_fields = ["agency", "account", "role", "is_pending"]
    search_fields = ["account__username"]

    create = Operation(actions.add_member, NewMembership)
    partial_update = Operation(actions.change_role, MembershipChanges)
    end = Operation(actions.end_membership, OptionalReason)
    accept = Operation(actions.accept_membership)
    decline = Operation(actions.decline_membership)

    def visible_records(self) -> QuerySet[Membership]:
        return super().visible_records() | offers_to(self.account)
