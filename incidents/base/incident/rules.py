from core.problems import Conflict, Invalid, Problem
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident, IncidentRecord


@refusal(
    "A closed incident accepts only corrections, reports and log entries until it is reopened.",
    code="incident_closed",
)
def require_open(incident: Incident) -> Problem | None:
    if incident.is_open:
        return None
    if incident.merged_into_id:
        return Conflict(
            f"{incident} was merged into another incident.",
            next_step="Enter this in the surviving incident.",
        )
    return Conflict(f"{incident} is closed.", next_step="Reopen the incident first.")


def ensure_same_incident(record: IncidentRecord, incident: Incident, *, field: str) -> None:
    if record.incident_id != incident.id:
        raise Invalid(f"{record} belongs to another incident.", field=field)
