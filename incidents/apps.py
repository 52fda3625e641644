from core.apps import LayerConfig


class IncidentsConfig(LayerConfig):
    name = "incidents"
    default = True
    follower_order = [
        "operations.safety.accountability",
        "operations.liaison.arrivals",
        "operations.resources.callouts",
        "operations.command.commanders",
        "complexes",
        "departures",
        "logistics.demobilization",
        "operations.safety.emergencies",
        "ics_forms",
        "operations.liaison.participation",
        "planning.meetings",
        "operations.command.objectives",
        "operations.organization.chart",
        "planning.periods",
        "planning.action_plans",
        "base.incident",
        "operations.command.reports",
        "logistics.requests",
        "operations.resources.check_ins",
        "operations.command.transfers",
        "base.emergency_access",
        "logistics.recalls",
        "operations.closures",
    ]
