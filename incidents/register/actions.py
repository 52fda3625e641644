from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from agencies.people.access import OPEN_INCIDENTS
from core.access.actor import Actor
from core.access.policy import Viewer
from core.geometry import check_point
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Counter
from core.journal.work import action
from core.prepared import fetch
from core.problems import Conflict, Forbidden
from incidents import roles
from incidents.register import rules
from incidents.register.locating import default_time_zone, locate
from incidents.register.models import Incident
from incidents.reports.models import Benchmark
from incidents.resources.releasing import ALL_AGREE, release_all_except
from incidents.restriction.actions import name_custodian

# These benchmarks are struck when an incident is reopened, and must be reached again.
OVER = [Benchmark.Kind.UNDER_CONTROL, Benchmark.Kind.LAST_UNIT_CLEAR]


@action
def open_incident(
    *, actor: Actor, agency: Agency | None, started_at: datetime | None = None, **details: Any
) -> Incident:
    """Open an incident, as a member of its lead agency or of an EOC that covers its location."""
    incident = Incident(agency=agency, started_at=started_at or actor.now(), **details)
    _copy_profile(incident)
    writing.validate(incident, except_for={"number", "time_zone"})
    check_point(incident.latitude, incident.longitude)
    jurisdictions = locate(incident, None)
    if not _oversees(actor, jurisdictions):
        if agency is None or not actor.may(OPEN_INCIDENTS, agency):
            raise Forbidden("You may open incidents only for your own agency.", field="agency")
        actor.authorize(OPEN_INCIDENTS, agency)
    _ensure_external_id_is_free(incident.external_id, incident)
    incident.time_zone = incident.time_zone or default_time_zone(incident, jurisdictions)
    year = incident.started_at.astimezone(ZoneInfo(incident.time_zone)).year
    incident.number = f"{year}-{Counter.advance(f'incident {year}'):06}"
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
    check_point(
        changes.get("latitude", incident.latitude), changes.get("longitude", incident.longitude)
    )
    _ensure_external_id_is_free(changes.get("external_id", ""), incident)
    return writing.amend(actor, incident, changes)


@action
def assign_lead(*, actor: Actor, incident: Incident, agency: Agency) -> Incident:
    """Assign the lead agency, such as for an incident that was imported without one."""
    actor.authorize(roles.CHANGE_COMMAND if incident.agency_id else roles.ASSIGN_LEAD, incident)
    if incident.agency_id and not actor.may(roles.CHANGE_COMMAND, incident):
        raise Conflict(f"{incident.agency} has just been made the lead agency.", field="agency")
    if incident.agency == agency:
        return incident
    had_no_lead, incident.agency = incident.agency is None, agency
    if had_no_lead:
        _copy_profile(incident)
    return writing.save(
        actor, incident, "lead_assigned", f"{agency} is the lead agency for {incident}"
    )


@action
def close_incident(
    *, actor: Actor, incident: Incident, reason: str = "", release_all: bool = False
) -> Incident:
    """Terminate command and close the incident. Positions, periods and deadlines end with it."""
    actor.authorize(roles.CLOSE, incident)
    rules.incident_closed(incident)
    if release_all:
        rules.cannot_terminate(incident, resources_move_on=True)
        release_all_except(actor=actor, incident=incident, hold=[], **ALL_AGREE)
    rules.cannot_terminate(incident)
    incident.status = Incident.Status.CLOSED
    incident.closed_at = actor.now(not_before=min(incident.started_at, incident.created_at))
    if incident.is_restricted:
        # Positions are about to end, and someone must still be able to see the incident.
        name_custodian(actor, incident)
    return writing.save(
        actor, incident, "closed", writing.with_reason(f"{incident} closed", reason)
    )


@action
def reopen_incident(*, actor: Actor, incident: Incident, reason: str) -> Incident:
    """Reopen a closed incident. Command must then be established again."""
    actor.authorize(roles.REOPEN, incident)
    if incident.is_open:
        raise Conflict(f"{incident} is already open.", code="already_open")
    if incident.merged_into_id:
        raise Conflict(
            f"{incident} was a duplicate.",
            code="merged",
            next_step="Use the incident that it was merged into.",
        )
    incident.status, incident.closed_at = Incident.Status.OPEN, None
    ended = Benchmark.objects.filter(incident=incident, kind__in=OVER, element=None, struck_at=None)
    for benchmark in ended:
        benchmark.struck_at = max(actor.now(), benchmark.reached_at)
        writing.save(actor, benchmark, "struck", f"Struck (reopened): {benchmark}")
    return writing.save(actor, incident, "reopened", f"{incident} reopened: {reason}")


def reopen_for_emergency(actor: Actor, incident: Incident, reason: str) -> None:
    """Reopen the incident, which may have closed while a call for help was queued offline."""
    lock(incident)
    if not incident.is_open:
        reopen_incident(actor=Actor(None, system_name=actor.name), incident=incident, reason=reason)


def _copy_profile(incident: Incident) -> None:
    if lead := incident.agency:
        incident.profile, incident.profile_adjustments = lead.profile, lead.profile_adjustments


def _oversees(actor: Actor, jurisdictions: set[Jurisdiction]) -> bool:
    if actor.account is None or actor.is_admin:
        return True
    holders = {roles.watchers_of(above.id) for each in jurisdictions for above in lineage(each)}
    return bool(holders) and not holders.isdisjoint(Viewer.of(actor.account).holders)


def _ensure_external_id_is_free(external_id: str, incident: Incident) -> None:
    if external_id and fetch(_others_with_external_id, external_id, incident):
        raise Conflict(
            "Another incident already has this ID.", code="already_exists", field="external_id"
        )


def _others_with_external_id(external_id: str, incident: Incident) -> QuerySet[Incident]:
    others = Incident.objects.exclude(pk=incident.pk).exclude(external_id="")
    return others.filter(external_id=external_id)
