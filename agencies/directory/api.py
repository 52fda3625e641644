from rest_framework import serializers

from agencies.directory import actions
from agencies.directory.models import Agency, Authority
from agencies.profiles.actions import adjust_profile, choose_profile
from agencies.profiles.api import ProfileAdjustments, ProfileChoice, ShowsProfile
from agencies.profiles.serializers import PROFILE_FIELDS
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class AgencySerializer(RecordSerializer):
    class Meta:
        model = Agency
        fields = ["name", "code", "kind", "state", "time_zone", "is_provisional", *PROFILE_FIELDS]
        fields += ["requires_second_factor", "may_publish"]


class AuthoritySerializer(RecordSerializer):
    class Meta:
        model = Authority
        fields = ["agency", "jurisdiction", "discipline"]


class NamesAgency(Input):
    """The fields that `identify_agency` reads."""

    agency = Reference(queryset=Agency.objects.all(), required=False)
    agency_name = serializers.CharField(
        max_length=200,
        required=False,
        help_text="An agency's name or code, used instead of `agency`. An unknown agency is added.",
    )


class NewAgency(ModelInput):
    class Meta:
        model = Agency
        fields = ["id", "name", "code", "kind", "state", "time_zone", "profile"]


class AgencyChanges(ModelInput):
    class Meta:
        model = Agency
        fields = ["name", "code", "kind", "state", "time_zone", "is_provisional"]
        fields += ["requires_second_factor"]


class AgencyViewSet(ShowsProfile, RecordViewSet):
    serializer_class = AgencySerializer
    ordering = ["name"]
    filterset_fields = ["code", "kind", "state", "is_provisional"]
    search_fields = ["name", "code"]

    create = Operation(actions.create_agency, NewAgency)
    partial_update = Operation(actions.update_agency, AgencyChanges)
    choose_profile = Operation(choose_profile, ProfileChoice)
    adjust_profile = Operation(adjust_profile, ProfileAdjustments)
    allow_publishing = Operation(actions.allow_publishing)
    disallow_publishing = Operation(actions.disallow_publishing)


class NewAuthority(ModelInput):
    class Meta:
        model = Authority
        fields = ["id", "agency", "jurisdiction", "discipline"]


@route("authorities")
class AuthorityViewSet(RecordViewSet):
    serializer_class = AuthoritySerializer
    filterset_fields = ["agency", "jurisdiction", "discipline"]

    create = Operation(actions.grant_authority, NewAuthority)
    end = Operation(actions.end_authority, OptionalReason)
