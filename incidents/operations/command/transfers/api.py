from rest_framework import serializers

from agencies.people.api import NAMES_PERSON, NamesPerson
from agencies.positions.catalog import position_choices
from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.command.transfers import actions
from incidents.operations.command.transfers.briefing import MAX_ITEM_LENGTH
from incidents.operations.command.transfers.models import CommandTransfer


class CommandTransferSerializer(RecordSerializer):
    briefing = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        help_text=(
            "Keyed by the profile's briefing items. Until the briefing is given, this is a draft "
            "from the board."
        ),
    )

    class Meta:
        model = CommandTransfer
        fields = ["incident", "kind", "command", "commander", "person", "name", "status"]
        fields += ["briefing", "reason", "next_assignment"]
        fields += ["offered_at", "briefed_at", "accepted_at", "announced_at"]


class Successor(NamesPerson):
    has_arrived = serializers.BooleanField(
        required=False, help_text="Check the person in, if they are not checked in already."
    )


class Offer(Successor, ModelInput):
    class Meta:
        model = CommandTransfer
        fields = ["id", "commander", "has_arrived", *NAMES_PERSON]


class Assumption(Successor, Reason):
    pass


class Briefing(Input):
    briefing = serializers.DictField(
        child=serializers.CharField(max_length=MAX_ITEM_LENGTH, allow_blank=True), required=False
    )
    waived_because = serializers.CharField(
        max_length=2000,
        required=False,
        help_text="The reason for waiving the briefing, if the profile allows that.",
    )


class Acceptance(Input):
    next_position = serializers.ChoiceField(
        position_choices(),
        required=False,
        help_text="Appoint the outgoing commander to this position.",
    )
    next_assignment = serializers.CharField(max_length=300, required=False, allow_blank=True)


@route("command-transfers")
class CommandTransferViewSet(RecordViewSet):
    serializer_class = CommandTransferSerializer
    filterset_fields = ["incident", "kind", "status", "person"]

    create = Operation(actions.offer_command, Offer)
    brief = Operation(actions.brief, Briefing)
    accept = Operation(actions.accept, Acceptance)
    announce = Operation(actions.announce)
    cancel = Operation(actions.cancel_transfer, OptionalReason)
