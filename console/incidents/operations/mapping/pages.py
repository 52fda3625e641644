from functools import cached_property
from typing import Any

from console.frame.maps import map_features, map_settings
from console.frame.routing import page_at
from console.incidents.base.alerts import AlertsWithAreas, most_severe_first
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.base.incident.models import Perimeter
from incidents.base.incident.queries import latest_perimeter
from incidents.operations.command.commanders.models import Command
from incidents.operations.mapping.drawing import Drawn, drawing_of
from incidents.operations.mapping.models import MapFeature
from incidents.operations.organization.chart.models import Element
from incidents.operations.safety.hazards.models import Hazard
from mac.information.received_alerts.models import ReceivedAlert
from mac.information.received_alerts.queries import alerts_over


@page_at("incidents/<uuid:id>/map/", name="incident_map")
class IncidentMap(IncidentPage):
    template = "mapping/map.html"
    map = staticmethod(map_settings)
    parts = {
        **HEADING,
        "mapping/_tools": [],
        "mapping/_list": [Perimeter, Command, Element, Hazard, MapFeature],
        "alerts/_received": [ReceivedAlert, Perimeter],
        "picture/_features": [Perimeter],
    }

    @property
    def features(self) -> list[dict[str, Any]]:
        return map_features([(None, self.record)])

    @cached_property
    def perimeter(self) -> Perimeter | None:
        return latest_perimeter(self.record)

    @property
    def drawing(self) -> list[Drawn]:
        """Each record once, with those that have yet to be placed first."""
        once = {each.record: each for each in drawing_of([self.record.id])}
        return sorted(once.values(), key=lambda each: each.geometry is not None)

    @cached_property
    def alerts(self) -> AlertsWithAreas:
        return most_severe_first(alerts_over(self.record))
