from core.api.representation import AnyScopeSerializer
from core.rules.models import Advisory


class AdvisorySerializer(AnyScopeSerializer):
    class Meta:
        model = Advisory
        fields = [
            "scope",
            "code",
            "about",
            "message",
            "status",
            "opened_at",
            "cleared_at",
            "acknowledged_at",
            "acknowledged_by",
            "reason",
        ]
