from decimal import Decimal

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.models import Agency
from core.access.actor import missing_right_error
from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.fields import InstantField, Reference, ScopeReference
from core.api.inputs import ModelInput, Reason, StrictSerializer
from core.api.operations import Operation
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet
from core.exports.formats import XLSX
from core.records import Scope
from incidents.base.incident.models import Incident
from incidents.base.roles import VIEW_COSTS
from incidents.finance import actions
from incidents.finance import serializers as shown
from incidents.finance.costs import Costs, latest_share
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection
from incidents.finance.spreadsheet import reimbursement_workbook


class NewRate(ModelInput):
    scope = ScopeReference(Scope, help_text="The agency, or an incident.")

    class Meta:
        model = Rate
        fields = ["id", *shown.RATE_FIELDS]
        optional = ["agency"]


@route("rates")
class RateViewSet(RecordViewSet):
    serializer_class = shown.RateSerializer
    filterset_fields = ["agency", "kind"]

    create = Operation(actions.set_rate, NewRate)
    strike = Operation(actions.strike, Reason, subject="entry")


class NewTimeCorrection(ModelInput):
    class Meta:
        model = TimeCorrection
        fields = ["id", *shown.CORRECTION_FIELDS]


@route("time-corrections")
class TimeCorrectionViewSet(RecordViewSet):
    serializer_class = shown.TimeCorrectionSerializer
    filterset_fields = ["incident", "check_in"]

    create = Operation(actions.correct_time, NewTimeCorrection)
    strike = Operation(actions.strike, Reason, subject="entry")


class NewPurchase(ModelInput):
    # The action refuses a future time, with the error code that it was released with.
    purchased_at = InstantField(required=False)

    class Meta:
        model = Purchase
        fields = ["id", *shown.PURCHASE_FIELDS]
        optional = ["agency"]


@route("purchases")
class PurchaseViewSet(RecordViewSet):
    serializer_class = shown.PurchaseSerializer
    filterset_fields = ["incident", "agency"]
    search_fields = ["description", "vendor", "reference"]

    create = Operation(actions.record_purchase, NewPurchase)
    strike = Operation(actions.strike, Reason, subject="entry")


class NewCostShare(ModelInput):
    parts = serializers.DictField(
        child=serializers.DecimalField(12, 2, min_value=Decimal(0)),
        help_text="Each agency's share, by agency id.",
    )

    class Meta:
        model = CostShare
        fields = ["id", "incident", "parts", "basis"]


@route("cost-shares")
class CostShareViewSet(RecordViewSet):
    serializer_class = shown.CostShareSerializer
    filterset_fields = ["incident"]

    create = Operation(actions.agree_shares, NewCostShare, supersedes=latest_share)


class NewClaim(ModelInput):
    class Meta:
        model = Claim
        fields = ["id", "incident", *shown.CLAIM_FIELDS]


class ClaimChanges(ModelInput):
    class Meta:
        model = Claim
        fields = shown.CLAIM_FIELDS


class Resolution(ModelInput):
    status = serializers.ChoiceField(Claim.Status.choices)

    class Meta:
        model = Claim
        fields = ["status", "amount", "outcome"]


@route("claims")
class ClaimViewSet(RecordViewSet):
    serializer_class = shown.ClaimSerializer
    filterset_fields = ["incident", "kind", "status"]

    create = Operation(actions.open_claim, NewClaim)
    partial_update = Operation(actions.update_claim, ClaimChanges)
    resolve = Operation(actions.resolve_claim, Resolution)


class CostsQuery(StrictSerializer):
    until = InstantField(
        required=False, help_text="The default is now. A future time is treated as now."
    )


class WorkbookQuery(CostsQuery):
    agency = Reference(queryset=Agency.objects.all(), required=False)


@nested_route("incidents", "costs/", "costs", name="costs")
@nested_route("incidents", "costs.xlsx", "workbook", name="workbook")
class CostsViewSet(BaseViewSet):
    @extend_schema(parameters=[CostsQuery], responses=shown.CostsSerializer)
    def costs(self, request: Request, **kwargs: str) -> Response:
        """Get hours and costs by period, agency and resource kind, and each agency's share."""
        return Response(shown.show_costs(self._read(CostsQuery)[0]))

    @replies_with_file(XLSX, parameters=[WorkbookQuery])
    def workbook(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download the costs as a reimbursement spreadsheet, for all agencies or for one."""
        costs, agency = self._read(WorkbookQuery)
        return download(
            reimbursement_workbook(costs, agency), f"Costs of {costs.incident}.xlsx", XLSX
        )

    def _read(self, query: type[CostsQuery]) -> tuple[Costs, Agency | None]:
        incident = find(self.viewer, Incident, self.kwargs["id"])
        if not self.viewer.may(VIEW_COSTS, incident.ref):
            raise missing_right_error(VIEW_COSTS)
        asked = query.read(self.request.query_params, context={"view": self})
        now = timezone.now()
        return Costs(incident, min(asked.get("until", now), now)), asked.get("agency")
