from core.api.representation import RecordSerializer
from incidents.operations.resources.orders.models import Order


class OrderSerializer(RecordSerializer):
    class Meta:
        model = Order
        fields = ["incident", "check_in", "task", "place", "status", "report"]
        fields += ["sent_at", "read_back_at", "misread_at", "misread_as", "ended_at"]
