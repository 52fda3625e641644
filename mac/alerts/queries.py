from django.db.models import Q, QuerySet

from mac.alerts.models import AlertMessage, MessageType


def on_offer(*, exercise: bool) -> QuerySet[AlertMessage]:
    """Cancellations, and the alerts of releases that have been neither corrected nor retracted."""
    is_current = Q(message_type=MessageType.CANCEL) | Q(release__status="published")
    return AlertMessage.objects.filter(is_current, is_exercise=exercise).order_by("-sent_at")
