from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.pagination import MAX_LIMIT
from core.api.views import RecordViewSet, single_page, single_page_serializer
from core.outbox.models import Delivery


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    class Meta:
        model = Delivery
        fields = ["id", "position", "address", "status", "tries", "tried_at", "due_at", "error"]


class ShowsDeliveries(RecordViewSet):
    @extend_schema(responses=single_page_serializer(DeliverySerializer))
    @action(detail=True, filter_backends=[], pagination_class=None)
    def deliveries(self, request: Request, **kwargs: Any) -> Response:
        """List the latest 1,000 deliveries, newest first."""
        latest = Delivery.objects.filter(sender_id=self.get_object().id).order_by("-position")
        return single_page(DeliverySerializer(latest[:MAX_LIMIT], many=True).data)
