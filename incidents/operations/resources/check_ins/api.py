from rest_framework import serializers

from agencies.directory.api import NamesAgency
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason, Urgent
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.operations.resources.check_ins import actions, assignments, releasing
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.serializers import EDITABLE_FIELDS, CheckInSerializer
from incidents.operations.safety.accountability.roll_calls import report_missing
from incidents.operations.safety.accountability.zone import report_air

IDENTITY = ["resource", "person", "agency", "agency_name", "name"]


def unit_list(*, required: bool) -> serializers.ListField:
    child = Reference(queryset=CheckIn.objects.all())
    return serializers.ListField(child=child, required=required, max_length=5000)


class NamesCrew(Input):
    crew = serializers.ListField(
        child=serializers.CharField(max_length=200),
        required=False,
        max_length=100,
        help_text="Everyone's name, starting with the leader. Defaults to the unit's roster.",
    )


class NewCheckIn(NamesAgency, NamesCrew, ModelInput):
    class Meta:
        model = CheckIn
        fields = ["id", "incident", "element", *IDENTITY, *EDITABLE_FIELDS]
        optional = ["name"]


class ResourceOrder(NamesAgency, NamesCrew, ModelInput):
    class Meta:
        model = CheckIn
        fields = [*IDENTITY, *EDITABLE_FIELDS]
        optional = ["name"]


class CheckInChanges(NamesCrew, ModelInput):
    class Meta:
        model = CheckIn
        fields = EDITABLE_FIELDS


class Reassignment(Input):
    reassign = serializers.BooleanField(
        required=False,
        help_text="Required to reassign a unit that has other work or is out of service.",
    )


class Assignment(Reassignment, ModelInput):
    class Meta:
        model = CheckIn
        fields = ["element", "reassign"]


class StatusReport(ModelInput):
    status = serializers.ChoiceField(
        [(each, CheckIn.Status(each).label) for each in assignments.PREVIOUS_STATUSES]
    )

    class Meta:
        model = CheckIn
        fields = ["status", "out_for"]


class AirReport(Input):
    air_psi = serializers.IntegerField(min_value=0, max_value=10_000)


class HeadCount(Urgent):
    missing = serializers.ListField(
        child=serializers.CharField(max_length=200), required=False, max_length=100
    )
    present = serializers.IntegerField(
        min_value=0, required=False, help_text="A head count, for when names are not known."
    )


class Agreements(Input):
    supervisor_agrees = serializers.BooleanField(
        required=False,
        help_text="Whether the unit's supervisor agrees, if the profile requires it.",
    )
    senior_officer_agrees = serializers.BooleanField(
        required=False,
        help_text=(
            "Whether the senior officer of a mutual-aid crew's own agency agrees, if the profile "
            "requires it."
        ),
    )


class Release(Agreements, OptionalReason):
    pass


class Move(Agreements, ModelInput):
    class Meta:
        model = CheckIn
        fields = ["incident", "location", "supervisor_agrees", "senior_officer_agrees"]


class Surplus(ModelInput):
    surplus = serializers.BooleanField(required=False)

    class Meta:
        model = CheckIn
        fields = ["surplus", "release_hold"]


class HoldList(Agreements):
    hold = unit_list(required=True)


class CheckInViewSet(RecordViewSet):
    serializer_class = CheckInSerializer
    filterset_fields = ["incident", "agency", "resource", "person", "kind", "status", "element"]
    search_fields = ["name", "leader", "agency__name"]

    create = Operation(actions.check_in, NewCheckIn)
    partial_update = Operation(actions.update_check_in, CheckInChanges)
    arrive = Operation(actions.arrive)
    assign = Operation(assignments.assign, Assignment)
    stand_by = Operation(assignments.stand_by, Reassignment)
    set_status = Operation(assignments.set_status, StatusReport)
    report_air = Operation(report_air, AirReport)
    report_missing = Operation(report_missing, HeadCount)
    declare_surplus = Operation(releasing.declare_surplus, Surplus)
    release = Operation(releasing.release, Release)
    move = Operation(actions.move, Move)
