from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.transfers.models import CommandTransfer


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
