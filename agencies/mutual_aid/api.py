from agencies.mutual_aid import actions
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from agencies.mutual_aid.serializers import (
    TERMS,
    AgreementSerializer,
    CoverageMinimumSerializer,
    kind_list,
)
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet


class AgreementChanges(ModelInput):
    kinds = kind_list("An empty list means every kind.")

    class Meta:
        model = Agreement
        fields = TERMS


class NewAgreement(AgreementChanges):
    class Meta:
        model = Agreement
        fields = ["id", "agency", "borrower", "jurisdiction", *TERMS]


@route("agreements")
class AgreementViewSet(RecordViewSet):
    serializer_class = AgreementSerializer
    filterset_fields = ["agency", "borrower", "jurisdiction"]

    create = Operation(actions.record_agreement, NewAgreement)
    partial_update = Operation(actions.update_agreement, AgreementChanges)
    end = Operation(actions.end_agreement, OptionalReason)


class NewMinimum(ModelInput):
    class Meta:
        model = CoverageMinimum
        fields = ["agency", "kind", "units"]


@route("coverage-minimums")
class CoverageMinimumViewSet(RecordViewSet):
    serializer_class = CoverageMinimumSerializer
    filterset_fields = ["agency", "kind"]

    create = Operation(actions.set_minimum, NewMinimum)
