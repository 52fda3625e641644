from typing import Any, cast

from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.access.policy import not_found
from core.api.fields import Reference, RefIdField, ScopeReference
from core.api.filters import FilterBackend, FoldedSearchFilter, ScopeFilter
from core.api.inputs import Input, ModelInput, StrictSerializer
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import Scope
from incidents.base.incident.models import Incident
from mac.eoc.boards import queries
from mac.eoc.boards.design import actions
from mac.eoc.boards.design.columns import Color, ColumnType
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.rows.actions import update_rows
from mac.eoc.staffing.models import Eoc

EDITABLE_FIELDS = ["name", "stale_minutes", "readers", "updaters"]


class StatusBoardSerializer(RecordSerializer):
    scope = serializers.CharField(source="owner_ref", help_text="Its EOC or incident.")

    class Meta:
        model = StatusBoard
        fields = ["scope", "eoc", "incident", "kind", *EDITABLE_FIELDS, "columns", "retired_at"]


class NewStatusBoard(ModelInput):
    scope = ScopeReference(Scope, help_text="`eoc:UUID` or `incident:UUID`.")

    class Meta:
        model = StatusBoard
        fields = ["id", "scope", "kind", *EDITABLE_FIELDS]
        optional = ["name"]

    def validate_scope(self, scope: Scope) -> Scope:
        if not isinstance(scope, Eoc | Incident):
            raise not_found(Eoc, "scope")
        return scope


class StatusBoardChanges(ModelInput):
    class Meta:
        model = StatusBoard
        fields = EDITABLE_FIELDS


class BoardChoice(StrictSerializer):
    value = serializers.CharField(
        max_length=40, required=False, help_text="The choice that this renames, if any."
    )
    label: Any = serializers.CharField(max_length=60)
    color = serializers.ChoiceField(Color.choices, required=False)
    is_settled = serializers.BooleanField(
        required=False, help_text="A row with this status does not turn stale or add to totals."
    )


class NewBoardColumn(Input):
    label: Any = serializers.CharField(max_length=60)
    type = serializers.ChoiceField(ColumnType.choices, default=ColumnType.TEXT.value)
    choices = serializers.ListField(
        child=BoardChoice(), max_length=actions.MAX_CHOICES, required=False
    )


class BoardColumnChanges(Input):
    key = serializers.CharField(max_length=40)
    label: Any = serializers.CharField(max_length=60, required=False)
    position = serializers.IntegerField(
        min_value=1, max_value=actions.MAX_COLUMNS, required=False, help_text="1 is the first."
    )
    choices = serializers.ListField(
        child=BoardChoice(), max_length=actions.MAX_CHOICES, required=False
    )
    is_retired = serializers.BooleanField(required=False)


class SeveralBoardRows(Input):
    rows = serializers.ListField(child=Reference(queryset=BoardRow.objects.all()), max_length=100)
    cells = serializers.DictField(required=False)
    cells_read = serializers.DictField(required=False, help_text="As when updating one row.")


class JurisdictionTotalsSerializer(serializers.Serializer[Any]):
    jurisdiction = serializers.UUIDField(allow_null=True)
    name = serializers.CharField()
    rows = serializers.IntegerField()
    statuses = serializers.DictField(child=serializers.IntegerField())


class BoardTotalsSerializer(serializers.Serializer[Any]):
    rows = serializers.IntegerField()
    stale = serializers.IntegerField()
    statuses = serializers.DictField(child=serializers.IntegerField())
    sums = serializers.DictField(child=serializers.FloatField())
    jurisdictions = JurisdictionTotalsSerializer(many=True)
    lifelines = serializers.DictField(
        child=serializers.CharField(), help_text="The status of each lifeline, on that board."
    )


class OwnerFilterBackend(FilterBackend):
    """Adds `scope`, which is the board's EOC or incident."""

    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        usual = super().get_filterset_class(view, queryset)
        scope = cast(Any, ScopeFilter)(method=_filter_by_owner, help_text=RefIdField.__doc__)
        return type(usual.__name__, (usual,), {"scope": scope})


def _filter_by_owner(records: QuerySet[Any], name: str, owner: Any) -> QuerySet[Any]:
    owned = Q(eoc=owner) | Q(incident=owner)
    if records.model is StatusBoard:
        return records.filter(owned)
    return records.filter(board__in=StatusBoard.objects.filter(owned))


@route("boards")
class StatusBoardViewSet(RecordViewSet):
    serializer_class = StatusBoardSerializer
    filter_backends = [OwnerFilterBackend, FoldedSearchFilter]
    filterset_fields = ["kind", "eoc", "incident"]
    search_fields = ["name"]

    create = Operation(actions.add_board, NewStatusBoard)
    partial_update = Operation(actions.update_board, StatusBoardChanges)
    add_column = Operation(actions.add_column, NewBoardColumn)
    change_column = Operation(actions.change_column, BoardColumnChanges)
    update_rows = Operation(update_rows, SeveralBoardRows)
    retire = Operation(actions.retire_board)
    restore = Operation(actions.restore_board)

    @extend_schema(responses=BoardTotalsSerializer)
    @action(detail=True)
    def totals(self, request: Request, **kwargs: str) -> Response:
        """Count the rows by status and by jurisdiction, and add up the number columns."""
        board = cast(StatusBoard, self.get_object())
        counted = queries.totals(board)
        return Response(
            {
                "rows": counted.rows,
                "stale": board.rows.filter(board.stale_condition()).count(),
                "statuses": counted.statuses,
                "sums": {column.key: total for column, total in queries.sums(board).items()},
                "jurisdictions": counted.jurisdictions,
                "lifelines": {each.key: each.status.value for each in queries.lifelines(board)},
            }
        )
