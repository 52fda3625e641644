"""Alarms, each of which orders the units that the incident's profile lists."""

from math import inf, isnan

from django.utils import timezone

from agencies.inventory.models import Resource, ResourceKind
from agencies.inventory.travel import Basis, miles_text, pace_of, point_of
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import oversight, roles
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.logistics.coverage.move_ups import propose_move_ups
from incidents.logistics.coverage.queries import at_home, fleet_of
from incidents.logistics.requests.actions import request_resources
from incidents.logistics.requests.models import PROMISED, Fill
from incidents.operations.closures.queries import trips_to
from incidents.operations.resources.check_ins.actions import order_resource


@action
@oversight.for_life_safety("an alarm")
def set_alarm(*, actor: Actor, incident: Incident, alarm: int, reason: str = "") -> Incident:
    """Strike an alarm, or correct the alarm number.

    Each additional alarm orders the closest of the resources that the profile lists for an alarm,
    and proposes move-ups to the stations that are left empty.
    """
    actor.authorize(roles.CHANGE_COMMAND, incident)
    require_open(incident)
    if alarm == incident.alarm:
        return incident
    profile = incident.procedure
    struck = max(min(alarm, profile.own_alarms or alarm) - incident.alarm, 0)
    shortfalls = []
    trips: list[str] = []
    for kind, each in profile.each_alarm_adds.items() if struck else ():
        is_gated = oversight.needs_approval_while_restricted(incident, kind)
        if is_gated or oversight.is_supplied_by_area_command(incident):
            purpose = f"Alarm {alarm}"
            request_resources(
                actor=actor,
                incident=incident,
                kind=kind,
                quantity=each * struck,
                purpose=purpose,
                urgency="urgent",
            )
        else:
            ordered = _closest_first(incident, kind)[: each * struck]
            for resource, trip in ordered:
                order_resource(actor=actor, incident=incident, resource=resource)
                trips += [f"{resource}, {trip}"] if trip else []
            if short := each * struck - len(ordered):
                shortfalls.append(f" ({ResourceKind(kind).label.lower()} units: {short} short)")
    incident.alarm = alarm
    summary = writing.with_reason(f"Alarm {alarm}{''.join(shortfalls)}", reason)
    if trips:
        summary += f" (ordered: {'; '.join(trips)})"
    if move_ups := [each for each in propose_move_ups(incident) if each.resource] if struck else []:
        summary += f" (proposed: {'; '.join(map(str, move_ups))})"
    return writing.save(actor, incident, "alarm_set", summary)


def _closest_first(incident: Incident, kind: str) -> list[tuple[Resource, str]]:
    """Return the lead agency's available units, each with its trip if streets are loaded.

    Those that are cut off, resting or promised elsewhere come last, so an alarm is not left short.
    """
    free = list(at_home(fleet_of(incident.agency_id, kind, incident), incident).order_by("name"))
    promises = Fill.objects.filter(PROMISED, competing_with(incident), resource__kind=kind)
    promised, now = set(promises.values_list("resource", flat=True)), timezone.now()
    trips = trips_to([incident], kind, [point_of(each) for each in free])

    def closeness(column: int) -> tuple[bool, bool, float, float]:
        unit, km = free[column], trips.km[0, column]
        is_ready = (unit.rested_at or now) <= now <= (unit.works_until or now)
        is_second_choice = unit.id in promised or not is_ready
        is_cut_off = bool(trips.basis[0, column] == Basis.CUT_OFF)
        return (
            is_cut_off,
            is_second_choice,
            *((inf, inf) if isnan(km) else (trips.minutes[0, column], km)),
        )

    def describe(column: int) -> str:
        km, basis = trips.km[0, column], trips.basis[0, column]
        if not trips.used_streets or isnan(km):
            return ""
        if basis == Basis.CUT_OFF:
            return "cut off, with no open road to the incident"
        if basis == Basis.ESTIMATE:
            return f"{miles_text(km)} in a straight line, an estimate"
        minutes = trips.minutes[0, column] - pace_of(kind).minutes_to_start
        return f"{miles_text(km)} and {minutes} min by road"

    return [(free[each], describe(each)) for each in sorted(range(len(free)), key=closeness)]
