from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from areacommand.allocation.actions import allocate
from areacommand.allocation.api import Plan, Suppositions
from areacommand.allocation.recommendation import recommend
from areacommand.allocation.serializers import RecommendationSerializer
from areacommand.priorities.actions import set_priorities
from areacommand.priorities.api import ChosenOrder
from areacommand.priorities.scoring import score_incidents
from areacommand.priorities.serializers import WorkingSerializer
from core.access.actor import missing_right_error
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.base.roles import FIND_RESOURCES


class CenterViewSet(RecordViewSet):
    @extend_schema(responses=WorkingSerializer)
    @action(detail=True)
    def priorities(self, request: Request, **kwargs: str) -> Response:
        """The priority order that the latest situation reports suggest, with how it was scored."""
        centre = self.get_object()
        scores = score_incidents(centre, self.viewer.visible(centre.open_incidents()))
        return Response(WorkingSerializer({"incidents": scores}).data)

    @extend_schema(parameters=[Suppositions], responses=RecommendationSerializer)
    @action(detail=True)
    def recommendation(self, request: Request, **kwargs: str) -> Response:
        """The best assignment of resources to the open requests. Nothing is saved."""
        centre = self.get_object()
        if not self.viewer.may(FIND_RESOURCES, centre.ref):
            raise missing_right_error(FIND_RESOURCES)
        assumptions = Suppositions.read(request.query_params)
        return Response(RecommendationSerializer(recommend(centre, **assumptions)).data)

    set_priorities = Operation(set_priorities, ChosenOrder, subject="centre")
    allocate = Operation(allocate, Plan, subject="centre")
