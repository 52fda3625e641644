from datetime import datetime
from typing import Any

from core.access.actor import Actor
from core.geometry import GeoJSON, read_area
from core.journal import writing
from core.journal.work import action
from incidents import roles
from incidents.register.models import Incident
from incidents.situation.models import Perimeter, SituationReport


@action
def record_perimeter(
    *,
    actor: Actor,
    incident: Incident,
    geometry: GeoJSON,
    observed_at: datetime | None = None,
    **details: Any,
) -> Perimeter:
    """Record a perimeter. An invalid shape is repaired, and `repair` says what was wrong."""
    actor.authorize(roles.EDIT, incident)
    perimeter = Perimeter(incident=incident, observed_at=observed_at or actor.now(), **details)
    perimeter.set_area(read_area(geometry, field="geometry"))
    return writing.save(actor, perimeter, "created", f"Perimeter of {incident} recorded")


@action
def report_situation(
    *, actor: Actor, incident: Incident, as_of: datetime | None = None, **details: Any
) -> SituationReport:
    """Record an incident's figures. A later report corrects an earlier one."""
    actor.authorize(roles.EDIT, incident)
    report = SituationReport(incident=incident, as_of=as_of or actor.now(), **details)
    return writing.save(actor, report, "created", f"Situation: {report}")
