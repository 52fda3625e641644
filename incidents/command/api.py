from rest_framework import serializers

from agencies.people.api import NAMES_PERSON, NamesPerson
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.command import actions
from incidents.command.models import Command, Commander, Recorder
from incidents.command.serializers import (
    CommanderSerializer,
    CommandSerializer,
    RecorderSerializer,
)


class Agreement(Input):
    version = serializers.IntegerField(min_value=1, help_text="The version that was read.")
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class Disagreement(Agreement):
    comment = serializers.CharField(max_length=2000, help_text="What must change.")


class NewCommand(NamesPerson, ModelInput):
    class Meta:
        model = Command
        fields = [*NAMES_PERSON, "radio_name", "post"]
        optional = ["radio_name"]


class CommandChanges(ModelInput):
    class Meta:
        model = Command
        fields = ["post"]


class CommandViewSet(RecordViewSet):
    serializer_class = CommandSerializer
    filterset_fields = ["incident", "is_unified"]
    search_fields = ["radio_name"]

    partial_update = Operation(actions.update_command, CommandChanges)


class NewCommander(NamesPerson, ModelInput):
    class Meta:
        model = Commander
        fields = ["id", "incident", *NAMES_PERSON]


class CommanderViewSet(RecordViewSet):
    serializer_class = CommanderSerializer
    filterset_fields = ["incident", "person", "agency"]
    search_fields = ["name"]

    create = Operation(actions.join_command, NewCommander)
    leave = Operation(actions.leave_command, OptionalReason)


class NewRecorder(ModelInput):
    class Meta:
        model = Recorder
        fields = ["id", "commander", "account"]


class RecorderViewSet(RecordViewSet):
    serializer_class = RecorderSerializer
    filterset_fields = ["incident", "commander", "account"]

    create = Operation(actions.name_recorder, NewRecorder)
    end = Operation(actions.dismiss_recorder, OptionalReason)
