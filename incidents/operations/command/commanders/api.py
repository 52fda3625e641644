from rest_framework import serializers

from agencies.people.api import NAMES_PERSON, NamesPerson
from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.command.commanders import actions
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.commanders.serializers import (
    CommanderSerializer,
    CommandSerializer,
    RecorderSerializer,
)
from incidents.operations.command.commanders.strategy import set_strategy
from incidents.operations.command.transfers.actions import assume_command, pass_command
from incidents.operations.command.transfers.api import Assumption


class Agreement(Input):
    version = serializers.IntegerField(min_value=1, help_text="The version that you reviewed.")
    comment = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class Disagreement(Agreement):
    comment = serializers.CharField(max_length=2000, help_text="What must change.")


STRATEGIES = [Command.Strategy.OFFENSIVE.value, Command.Strategy.DEFENSIVE.value]


class NewCommand(NamesPerson, ModelInput):
    unit = serializers.CharField(
        max_length=200,
        required=False,
        help_text="The commander's unit, which is checked in at the same time.",
    )
    strategy = serializers.ChoiceField(STRATEGIES, required=False)

    class Meta:
        model = Command
        fields = [*NAMES_PERSON, "unit", "radio_name", "post", "mode", "strategy"]
        optional = ["radio_name"]


class CommandChanges(ModelInput):
    class Meta:
        model = Command
        fields = ["post", "mode", "is_life_hazard", "radio_name"]


class NameCorrection(Reason):
    radio_name = serializers.CharField(max_length=220)


class StrategyChange(Input):
    strategy = serializers.ChoiceField(STRATEGIES)
    override_reason = serializers.CharField(
        max_length=2000,
        required=False,
        help_text="The reason for going defensive without a complete PAR.",
    )


class Alarm(OptionalReason):
    alarm = serializers.IntegerField(min_value=1, max_value=20)


class CommandLevel(OptionalReason):
    command_level = serializers.IntegerField(min_value=1, max_value=5, required=False)


@route("commands")
class CommandViewSet(RecordViewSet):
    serializer_class = CommandSerializer
    filterset_fields = ["incident", "is_unified"]
    search_fields = ["radio_name"]

    partial_update = Operation(actions.update_command, CommandChanges)
    correct_name = Operation(actions.correct_name, NameCorrection)
    set_strategy = Operation(set_strategy, StrategyChange)


class NewCommander(NamesPerson, ModelInput):
    class Meta:
        model = Commander
        fields = ["id", "incident", *NAMES_PERSON]


class CommanderDeparture(OptionalReason):
    is_unreachable = serializers.BooleanField(
        required=False,
        help_text="Needed for someone else who has an account, or who is not accounted for.",
    )


@route("commanders")
class CommanderViewSet(RecordViewSet):
    serializer_class = CommanderSerializer
    filterset_fields = ["incident", "person", "agency"]
    search_fields = ["name"]

    create = Operation(actions.join_command, NewCommander)
    leave = Operation(actions.leave_command, CommanderDeparture)
    pass_command = Operation(pass_command)
    assume = Operation(assume_command, Assumption)


class NewRecorder(ModelInput):
    class Meta:
        model = Recorder
        fields = ["id", "commander", "account"]


@route("recorders")
class RecorderViewSet(RecordViewSet):
    serializer_class = RecorderSerializer
    filterset_fields = ["incident", "commander", "account"]

    create = Operation(actions.name_recorder, NewRecorder)
    end = Operation(actions.dismiss_recorder, OptionalReason)
