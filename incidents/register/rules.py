from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from incidents.register.models import Incident
from incidents.resources.queries import on_scene


@refusal("A closed incident takes only corrections, reports and log entries until it is reopened.")
def incident_closed(incident: Incident) -> Problem | None:
    if incident.is_open:
        return None
    return Conflict(f"{incident} is closed.", next_step="Reopen the incident first.")


@refusal("Command ends, and an incident closes, only when no resource is still on scene.")
def cannot_terminate(incident: Incident) -> Problem | None:
    names = list(on_scene(incident).order_by("name").values_list("name", flat=True))
    if not names:
        return None
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return Conflict(
        f"Still on scene: {', '.join(names[:5])}{more}.", next_step="Release them first."
    )
