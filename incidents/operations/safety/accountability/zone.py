"""Hazard zone entries and exits, and crews' air reports."""

from dataclasses import replace
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Invalid
from core.records import VIEW
from incidents.base.incident.kinds import Feature
from incidents.operations.resources.check_ins.assignments import ensure_may_report_for
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_on_scene
from incidents.operations.safety.accountability.models import ZoneEntry


@action
def enter_zone(
    *, actor: Actor, check_in: CheckIn, people: int | None = None, place: str = "", **details: Any
) -> ZoneEntry:
    """Record that a crew has gone into the hazard zone. This ends any earlier entry."""
    actor.authorize(VIEW, check_in)
    ensure_may_report_for(actor, check_in)
    ensure_on_scene(check_in)
    actor = actor.no_earlier_than(check_in.checked_in_at)
    # The crew's earlier exit report may still be on its way. End the earlier entry now, so that a
    # late report cannot end this one.
    for earlier in check_in.zone_entries.current():
        actor = actor.no_earlier_than(earlier.started_at)
        actor = replace(actor, occurred_at=actor.now())
        writing.end(actor, earlier, f"{check_in} went in again")
    require_within_crew(check_in, people)
    is_on_air = check_in.incident.traits.has(Feature.BREATHING_AIR)
    details.setdefault("is_hazardous_atmosphere", is_on_air)
    entry = ZoneEntry(
        incident=check_in.incident,
        check_in=check_in,
        people=people or check_in.headcount,
        place=place or check_in.place,
        **details,
    )
    summary = writing.with_reason(f"{check_in} went into the hazard zone", entry.place)
    return writing.start(actor, entry, summary)


@action
def leave_zone(*, actor: Actor, zone_entry: ZoneEntry) -> ZoneEntry:
    """Record that the whole crew has come out."""
    actor.authorize(VIEW, zone_entry)
    ensure_may_report_for(actor, zone_entry.check_in)
    if zone_entry.ended_at:
        return zone_entry
    return writing.end(actor, zone_entry, f"{zone_entry.check_in} is out of the hazard zone")


@action
def report_air(*, actor: Actor, check_in: CheckIn, air_psi: int) -> CheckIn:
    """Record the lowest cylinder pressure in a crew."""
    actor.authorize(VIEW, check_in)
    ensure_may_report_for(actor, check_in)
    ensure_on_scene(check_in)
    if check_in.air_reported_at and actor.now() < check_in.air_reported_at:
        return writing.note_late_report(actor, check_in, f"{check_in} had {air_psi:,} psi")
    check_in.air_psi, check_in.air_reported_at = air_psi, actor.now()
    return writing.save(actor, check_in, "air_reported", f"{check_in} has {air_psi:,} psi")


def require_within_crew(check_in: CheckIn, people: int | None) -> None:
    if people and people > (check_in.headcount or people):
        raise Invalid(
            f"{check_in} has only {check_in.headcount} people.",
            code="more_than_the_crew",
            field="people",
            next_step="If the unit has more people, correct its crew first.",
        )
