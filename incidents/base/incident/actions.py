from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from agencies.directory.models import Agency
from agencies.directory.queries import agencies_with_authority
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage, touched_by
from agencies.people.access import OPEN_INCIDENTS
from agencies.places.pinning import pin_for
from core.access.actor import Actor
from core.access.policy import Viewer
from core.backup.incident_numbers import IncidentNumber
from core.geometry import check_point
from core.journal import writing
from core.journal.models import Counter
from core.journal.work import action
from core.observations import observed
from core.prepared import fetch
from core.problems import Conflict, Forbidden, Invalid
from incidents.base import roles
from incidents.base.incident.kinds import Feature
from incidents.base.incident.locating import (
    default_time_zone,
    inherited_jurisdiction,
    locate,
    stored_jurisdictions,
)
from incidents.base.incident.models import Incident
from incidents.base.restriction.actions import name_custodian


@action
def open_incident(
    *, actor: Actor, agency: Agency | None, started_at: datetime | None = None, **details: Any
) -> Incident:
    """Open an incident, as a member of its lead agency or of an EOC that covers its location."""
    incident = Incident(agency=agency, **details | _pin_within(details.get("origin"), details))
    if incident.traits.has(Feature.SCHEDULED) and not incident.is_exercise:
        incident.nature = Incident.Nature.PLANNED_EVENT
    incident.started_at = checked_start(incident, started_at or actor.now())
    _copy_profile(incident)
    writing.validate(incident, except_for={"number", "time_zone"})
    check_point(incident.latitude, incident.longitude)
    if incident.default_jurisdiction is None:
        incident.default_jurisdiction = inherited_jurisdiction(incident, actor.account)
    jurisdictions = locate(incident, None)
    if not _oversees(actor, jurisdictions):
        if agency is None or not actor.may(OPEN_INCIDENTS, agency):
            raise Forbidden("You may open incidents only for your own agency.", field="agency")
        actor.authorize(OPEN_INCIDENTS, agency)
    usual = incident.traits.discipline
    is_unstated = "discipline" not in details and usual != incident.discipline
    if is_unstated and agencies_with_authority(jurisdictions, usual):
        incident.discipline = usual
    _ensure_external_id_is_free(incident.external_id, incident)
    incident.time_zone = incident.time_zone or default_time_zone(incident, jurisdictions)
    year = incident.started_at.astimezone(ZoneInfo(incident.time_zone)).year
    incident.number = str(IncidentNumber(year, Counter.advance(f"{Counter.INCIDENTS}{year}")))
    writing.save(
        actor, incident, "created", f"{incident} opened", sets={"jurisdictions": jurisdictions}
    )
    if incident.is_restricted:
        name_custodian(actor, incident)
    return incident


@action
def update_incident(*, actor: Actor, incident: Incident, **changes: Any) -> Incident:
    """Edit an incident. Moving it may change its jurisdictions and participating agencies."""
    actor.authorize(roles.EDIT, incident)
    changes |= _pin_within(changes.get("origin", incident.origin), changes, incident)
    if (changes.get("nature", incident.nature) == Incident.Nature.EXERCISE) != incident.is_exercise:
        raise Invalid(
            "An exercise cannot become a real incident, or a real incident an exercise.",
            field="nature",
            next_step="If it was opened as the wrong one, amend it.",
        )
    check_point(
        changes.get("latitude", incident.latitude), changes.get("longitude", incident.longitude)
    )
    _ensure_external_id_is_free(changes.get("external_id", ""), incident)
    start, nature = (
        changes.get("started_at", incident.started_at),
        changes.get("nature", incident.nature),
    )
    if (start, nature) != (incident.started_at, incident.nature):
        changes["started_at"] = checked_start(Incident(nature=nature), start)
    return writing.amend(actor, incident, changes)


def _pin_within(
    origin: Jurisdiction | None, values: dict[str, Any], incident: Incident | None = None
) -> dict[str, Any]:
    """An address that was reported in another county is not its namesake on the loaded streets."""
    pin = pin_for(values, incident)
    if origin and pin.get("latitude") is not None:
        point = {"type": "Point", "coordinates": [pin["longitude"], pin["latitude"]]}
        places = touched_by(point)
        if not any(origin in lineage(each) or each in lineage(origin) for each in places):
            return {} if places or Boundary.objects.filter(jurisdiction=origin).exists() else pin
    return pin


def checked_start(incident: Incident, started_at: datetime) -> datetime:
    """Refuse a start in the future, unless the incident is of a nature that is scheduled."""
    return started_at if incident.can_be_scheduled else observed(started_at, "started_at")


@action
def assign_lead(*, actor: Actor, incident: Incident, agency: Agency) -> Incident:
    """Assign the lead agency, such as for an incident that was imported without one."""
    actor.authorize(roles.CHANGE_COMMAND if incident.agency_id else roles.ASSIGN_LEAD, incident)
    if incident.agency_id and not actor.may(roles.CHANGE_COMMAND, incident):
        raise Conflict(f"{incident.agency} has just been made the lead agency.", field="agency")
    if incident.agency == agency:
        return incident
    if incident.agency and not _may_move_lead(actor, incident, incident.agency, agency):
        raise Forbidden(
            f"{agency} has no jurisdiction here, so only {incident.agency} can give it the lead.",
            field="agency",
            next_step=f"Ask a dispatcher of {incident.agency}, or a MACS administrator.",
        )
    had_no_lead, incident.agency = incident.agency is None, agency
    if had_no_lead:
        _copy_profile(incident)
    return writing.save(
        actor, incident, "lead_assigned", f"{agency} is the lead agency for {incident}"
    )


def authorize_report(actor: Actor, right: str, incident: Incident) -> Incident:
    """Authorize a report and return the incident that should receive it.

    If the incident was merged while the report was queued on a device, that is the surviving
    incident.
    """
    actor.authorize(right, incident)
    if incident.merged_into and actor.may(right, incident.merged_into):
        return authorize_report(actor, right, incident.merged_into)
    return incident


def _may_move_lead(actor: Actor, incident: Incident, lead: Agency, successor: Agency) -> bool:
    """The lead agency owns the record, so a guest in command cannot take it or give it away."""
    if actor.is_admin or actor.belongs_to(lead):
        return True
    places = stored_jurisdictions(incident)
    return successor.id in agencies_with_authority(places, incident.discipline)


def _copy_profile(incident: Incident) -> None:
    if lead := incident.agency:
        incident.profile, incident.profile_adjustments = lead.profile, lead.profile_adjustments


def _oversees(actor: Actor, jurisdictions: set[Jurisdiction]) -> bool:
    if actor.account is None or actor.is_admin:
        return True
    holders = {roles.watcher_badge(above.id) for each in jurisdictions for above in lineage(each)}
    return bool(holders) and not holders.isdisjoint(Viewer.of(actor.account).holders)


def _ensure_external_id_is_free(external_id: str, incident: Incident) -> None:
    if external_id and fetch(_others_with_external_id, external_id, incident):
        raise Conflict(
            "Another incident already has this ID.", code="already_exists", field="external_id"
        )


def _others_with_external_id(external_id: str, incident: Incident) -> QuerySet[Incident]:
    others = Incident.objects.exclude(pk=incident.pk).exclude(external_id="")
    return others.filter(external_id=external_id)
