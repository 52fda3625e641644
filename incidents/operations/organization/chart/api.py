from rest_framework import serializers

from agencies.directory.api import NamesAgency
from agencies.people.api import NAMES_PERSON, NamesPerson
from agencies.people.models import Person
from core.api.fields import Reference
from core.api.inputs import HasGeometry, Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.organization.chart import actions
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.organization.chart.serializers import (
    PLACE_FIELDS,
    AppointmentSerializer,
    ElementSerializer,
)
from incidents.operations.organization.chart.templates import TEMPLATES
from incidents.operations.resources.check_ins.api import unit_list
from incidents.operations.resources.check_ins.models import CheckIn


class NewAppointment(NamesPerson, ModelInput):
    relieve_holder = serializers.BooleanField(
        required=False, help_text="End the current holder's appointment in the same step."
    )

    class Meta:
        model = Appointment
        fields = ["id", "incident", "position", "element", "capacity", "relieve_holder"]
        fields += NAMES_PERSON
        optional = ["position"]


class Tick(Input):
    duty = serializers.IntegerField(min_value=0)
    done = serializers.BooleanField(default=True)


@route("appointments")
class AppointmentViewSet(RecordViewSet):
    serializer_class = AppointmentSerializer
    filterset_fields = ["incident", "position", "element", "person"]
    search_fields = ["name"]

    create = Operation(actions.appoint, NewAppointment)
    tick = Operation(actions.check_off_duty, Tick)
    end = Operation(actions.end_appointment, OptionalReason)


class NamesChannel(Input):
    channel_name = serializers.CharField(
        max_length=60,
        required=False,
        allow_blank=True,
        help_text="The channel is added if it does not exist yet.",
    )


class NamesLeader(NamesChannel):
    leader_name = serializers.CharField(
        max_length=200,
        required=False,
        help_text=(
            "A person from the first unit's agency, or from the lead agency if there are no units."
        ),
    )


class NewElement(NamesLeader, HasGeometry, ModelInput):
    leader = Reference(queryset=Person.objects.all(), required=False)
    units = unit_list(required=False)

    class Meta:
        model = Element
        fields = ["id", "incident", "position", "name", "parent", "channel_name", *PLACE_FIELDS]
        fields += ["leader", "leader_name", "units"]
        optional = ["name"]


class ElementChanges(NamesChannel, HasGeometry, ModelInput):
    class Meta:
        model = Element
        fields = ["name", "parent", "channel_name", *PLACE_FIELDS]


@route("elements")
class ElementViewSet(RecordViewSet):
    serializer_class = ElementSerializer
    filterset_fields = ["incident", "position", "level", "parent"]
    search_fields = ["name", "location"]

    create = Operation(actions.activate_element, NewElement)
    partial_update = Operation(actions.update_element, ElementChanges)
    end = Operation(actions.end_element, OptionalReason)


class ArrivingTeam(NamesAgency, NamesLeader, ModelInput):
    position = serializers.ChoiceField(
        [("strike_team_leader", "Strike team"), ("task_force_leader", "Task force")],
        default="strike_team_leader",
    )
    name = serializers.CharField(max_length=120, required=False)
    unit_names = serializers.ListField(
        child=serializers.CharField(max_length=200), min_length=1, max_length=50
    )

    class Meta:
        model = CheckIn
        fields = ["position", "name", "agency", "agency_name", "unit_names", "leader_name"]
        fields += ["channel_name", "kind", "type", "personnel"]


class TemplateChoice(Input):
    template = serializers.ChoiceField([(code, each["title"]) for code, each in TEMPLATES.items()])


class Overloaded(Input):
    element = Reference(
        queryset=Element.objects.all(), required=False, help_text="Defaults to command."
    )
