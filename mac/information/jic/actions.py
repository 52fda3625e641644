from collections.abc import Sequence
from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import APPOINT
from agencies.people.actions import identify_person
from agencies.people.models import Person
from agencies.people.queries import choose_convener
from areacommand.oversight.models import AreaCommand
from core.access.actor import MACS, Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW, Ref
from incidents.base.incident.models import Incident
from mac.information.jic.access import JOIN_JIC
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.information.releases.access import PUBLISH


@action
def open_jic(
    *, actor: Actor, convener: Ref | None = None, incidents: Sequence[Incident] = (), **details: Any
) -> Jic:
    """Open a JIC. If an incident's PIO or commander opens it, that person becomes its lead."""
    lock(*incidents)
    speaks_for_incident = not actor.is_admin and any(actor.may(PUBLISH, i) for i in incidents)
    leads = speaks_for_incident and not convener and actor.person_id
    next_step = "Ask one of them. If you are a PIO or commander, choose one of your own incidents."
    jic = Jic(convener="" if leads else choose_convener(actor, convener, next_step), **details)
    writing.save(actor, jic, "created", f"{jic} opened")
    for incident in incidents:
        _serve(actor, jic, incident)
    if leads:
        _enroll(
            actor, JicMember.of(Person.objects.get(pk=leads), jic=jic, role=JicMember.Role.LEAD)
        )
    return jic


@action
def update_jic(*, actor: Actor, jic: Jic, **changes: Any) -> Jic:
    """Edit a JIC."""
    actor.authorize(MANAGE, jic)
    return writing.amend(actor, jic, changes)


@action
def add_incident(*, actor: Actor, jic: Jic, incident: Incident) -> JicIncident:
    """Have the JIC serve an incident, so that its members can draft releases for the incident."""
    actor.authorize(VIEW, jic)
    ensure_active(jic)
    return _serve(actor, jic, incident)


@action
def serve_area_command(*, actor: Actor, jic: Jic, area_command: AreaCommand) -> Jic:
    """As an area commander, have this JIC serve each of the command's incidents that has no JIC."""
    lock(jic, area_command)
    actor.authorize(VIEW, jic)
    actor.authorize(MANAGE, area_command)
    ensure_active(jic)
    writing.ensure_current(area_command)
    jic.area_command = area_command
    writing.save(actor, jic, "updated", f"{jic} serves {area_command}")
    for incident in area_command.open_incidents():
        serve_if_unserved(jic, incident)
    return jic


@action
def stop_serving_area_command(*, actor: Actor, jic: Jic, reason: str = "") -> Jic:
    """Stop taking on an area command's new incidents. The JIC keeps those that it already serves.

    Whoever manages the JIC or the area command can do this.
    """
    actor.authorize(VIEW, jic)
    area_command = jic.area_command
    if not (area_command and actor.may(MANAGE, area_command)):
        actor.authorize(MANAGE, jic)
    if area_command is None:
        return jic
    jic.area_command = None
    summary = writing.with_reason(f"{jic} no longer serves {area_command}", reason)
    return writing.save(actor, jic, "updated", summary)


def serve_if_unserved(jic: Jic, incident: Incident) -> None:
    """Serve an incident unless someone has chosen a JIC for it."""
    lock(jic, incident)
    chosen = JicIncident.current_in(incident).filter(is_automatic=False)
    if not (jic.ended_at or incident.is_restricted or chosen.exists()):
        _serve(MACS, jic, incident)


def serve_automatically(jic: Jic, incident: Incident) -> None:
    lock(jic)
    if not jic.ended_at:
        _serve(MACS, jic, incident, is_automatic=True)


def ensure_active(jic: Jic) -> None:
    if jic.ended_at:
        raise Conflict(f"{jic} has stood down.", code="already_ended", next_step="Reopen it first.")


@action
def open_site(*, actor: Actor, jic: Jic, **details: Any) -> JicSite:
    """Add another site that the JIC works from."""
    actor.authorize(MANAGE, jic)
    ensure_active(jic)
    site = JicSite(jic=jic, **details)
    return writing.start(actor, site, f"{jic} works from {site}")


@action
def close_site(*, actor: Actor, jic_site: JicSite) -> JicSite:
    """Close a site. The people at the site remain JIC members."""
    actor.authorize(MANAGE, jic_site)
    for member in jic_site.jic.members.current().filter(site=jic_site):
        writing.amend(actor, member, {"site": None})
    return writing.end(actor, jic_site, f"{jic_site} closed")


@action
def update_member(*, actor: Actor, jic_member: JicMember, **changes: Any) -> JicMember:
    """Change a member's role or site."""
    actor.authorize(APPOINT, jic_member)
    writing.ensure_current(jic_member)
    _check_site(jic_member.jic, changes.get("site"))
    return writing.amend(actor, jic_member, changes)


@action
def remove_incident(*, actor: Actor, jic_incident: JicIncident, reason: str = "") -> JicIncident:
    """Stop a JIC from serving an incident."""
    lock(jic_incident.jic)
    actor.authorize(JOIN_JIC, jic_incident)
    queue_followers(jic_incident.jic)
    if actor.account:
        # This keeps a standing JIC from coming back by itself.
        jic_incident.is_automatic = False
    summary = f"{jic_incident.jic} no longer serves {jic_incident.incident}"
    return writing.end(actor, jic_incident, summary, reason=reason)


@action
def add_member(
    *,
    actor: Actor,
    jic: Jic,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    **details: Any,
) -> JicMember:
    """Add someone to a JIC."""
    actor.authorize(APPOINT, jic)
    ensure_active(jic)
    person = identify_person(actor, person, name, agency)
    if jic.members.current().filter(person=person).exists():
        raise Conflict(f"{person} is already a member.", code="already_exists", field="person")
    _check_site(jic, details.get("site"))
    return _enroll(actor, JicMember.of(person, jic=jic, **details))


@action
def end_membership(*, actor: Actor, jic_member: JicMember, reason: str = "") -> JicMember:
    """Remove someone from a JIC."""
    actor.authorize(APPOINT, jic_member)
    return writing.end(actor, jic_member, f"{jic_member} left {jic_member.jic}", reason=reason)


def _check_site(jic: Jic, site: JicSite | None) -> None:
    if site and (site.jic_id != jic.id or site.ended_at):
        raise Invalid(f"{site} is not an open site of {jic}.", field="site")


def _enroll(actor: Actor, member: JicMember) -> JicMember:
    return writing.start(actor, member, f"{member} joined {member.jic} as {member.role}")


def _serve(
    actor: Actor, jic: Jic, incident: Incident, *, is_automatic: bool = False
) -> JicIncident:
    actor.authorize(JOIN_JIC, incident)
    current = JicIncident.current_in(incident).first()
    if current and current.is_automatic:
        remove_incident(actor=MACS, jic_incident=current, reason=f"{jic} was chosen for it")
    elif current:
        raise Conflict(
            f"{incident} already has a Joint Information Center.",
            code="already_exists",
            field="incident",
        )
    queue_followers(jic)
    served = JicIncident(jic=jic, incident=incident, is_automatic=is_automatic)
    return writing.start(actor, served, f"{jic} serves {incident}")
