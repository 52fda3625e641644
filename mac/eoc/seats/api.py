from rest_framework import serializers

from agencies.people.api import NamesPerson
from agencies.people.serializers import POSTING_FIELDS
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.eoc.seats import actions
from mac.eoc.seats.models import MAX_DUTIES, MAX_DUTY_LENGTH, EocSeat, SeatSignIn
from mac.eoc.seats.templates import SeatTemplate

EDITABLE_FIELDS = ["name", "section", "checklist"]


class EocSeatSerializer(RecordSerializer):
    checklist = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = EocSeat
        fields = ["eoc", *EDITABLE_FIELDS, "code", "position"]


class SeatSignInSerializer(RecordSerializer):
    duties_done = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = SeatSignIn
        fields = ["eoc", "seat", *POSTING_FIELDS, "duties_done"]


class EocSeatChanges(ModelInput):
    checklist = serializers.ListField(
        child=serializers.CharField(max_length=MAX_DUTY_LENGTH),
        required=False,
        max_length=MAX_DUTIES,
    )

    class Meta:
        model = EocSeat
        fields = EDITABLE_FIELDS

    def validate_checklist(self, duties: list[str]) -> list[str]:
        return list(dict.fromkeys(duties))


class NewEocSeat(EocSeatChanges):
    class Meta:
        model = EocSeat
        fields = ["id", "eoc", *EDITABLE_FIELDS]


class SeatTemplateChoice(Input):
    template = serializers.ChoiceField(
        SeatTemplate.choices, required=False, help_text="The default is `esf`."
    )


class SeatHolder(NamesPerson):
    """Send nothing to sign in yourself."""


class SeatDuty(Input):
    duty = serializers.CharField(
        max_length=MAX_DUTY_LENGTH, help_text="The text of a line in the seat's checklist."
    )
    done = serializers.BooleanField(default=True)


@route("eoc-seats")
class EocSeatViewSet(RecordViewSet):
    serializer_class = EocSeatSerializer
    ordering = ["position"]
    filterset_fields = ["eoc", "code"]
    search_fields = ["name", "section"]

    create = Operation(actions.add_seat, NewEocSeat)
    partial_update = Operation(actions.update_seat, EocSeatChanges)
    sign_in = Operation(actions.sign_in, SeatHolder)
    end = Operation(actions.remove_seat, OptionalReason)


@route("seat-sign-ins")
class SeatSignInViewSet(RecordViewSet):
    serializer_class = SeatSignInSerializer
    ordering = ["started_at"]
    filterset_fields = ["eoc", "seat", "person"]
    search_fields = ["name"]

    tick = Operation(actions.tick_duty, SeatDuty)
    end = Operation(actions.sign_out, OptionalReason)
