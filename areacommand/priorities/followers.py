from collections.abc import Mapping
from typing import Any

from areacommand.priorities.models import Ranking
from core.journal.withholding import redact
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import on_restrict


@on_restrict
def remove_from_rankings(incident: Incident) -> None:
    """A ranking keeps each incident's scores, which come from its situation reports."""

    def without_incident(state: Mapping[str, Any]) -> dict[str, Any]:
        lines = state["incidents"]
        return {"incidents": [each for each in lines if each["incident"] != str(incident.id)]}

    redact(
        incident, Ranking.objects.filter(incidents__icontains=str(incident.id)), without_incident
    )
