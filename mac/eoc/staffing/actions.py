from collections.abc import Sequence
from typing import Any

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.access import APPOINT
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.logistics.requests.routing import reroute_all, reroute_requisitions
from mac.eoc.staffing.models import Eoc, EocMember


@action
def create_eoc(*, actor: Actor, jurisdictions: Sequence[Jurisdiction] = (), **details: Any) -> Eoc:
    """Set up an EOC that covers the given jurisdictions and every jurisdiction inside them."""
    actor.authorize_administrator()
    eoc = Eoc(**details)
    writing.save(actor, eoc, "created", f"{eoc} set up", sets={"jurisdictions": jurisdictions})
    return _reroute(eoc)


@action
def update_eoc(*, actor: Actor, eoc: Eoc, **changes: Any) -> Eoc:
    """Edit an EOC."""
    actor.authorize(MANAGE, eoc)
    return _reroute(writing.amend(actor, eoc, changes))


@action
def add_jurisdiction(*, actor: Actor, eoc: Eoc, jurisdiction: Jurisdiction) -> Eoc:
    """Let an EOC see a jurisdiction's incidents. Only a MACS administrator can do this."""
    actor.authorize_administrator()
    lock(eoc)
    covered = {*eoc.jurisdictions.all(), jurisdiction}
    summary = f"{eoc} covers {jurisdiction}"
    return _reroute(writing.save(actor, eoc, "updated", summary, sets={"jurisdictions": covered}))


@action
def remove_jurisdiction(*, actor: Actor, eoc: Eoc, jurisdiction: Jurisdiction) -> Eoc:
    """Remove a jurisdiction from an EOC."""
    actor.authorize(MANAGE, eoc)
    covered = set(eoc.jurisdictions.all()) - {jurisdiction}
    summary = f"{eoc} no longer covers {jurisdiction}"
    return _reroute(writing.save(actor, eoc, "updated", summary, sets={"jurisdictions": covered}))


@action
def set_parent(*, actor: Actor, eoc: Eoc, parent: Eoc | None = None) -> Eoc:
    """Set or clear the parent EOC, which this EOC escalates to.

    Only a MACS administrator can do this.
    """
    actor.authorize_administrator()
    lock(eoc)
    if parent and eoc in parent.lineage:
        raise Invalid(f"{parent} already escalates to {eoc}.", field="parent")
    for affected in filter(None, [eoc.parent, parent]):
        queue_followers(affected)
    return _reroute(writing.amend(actor, eoc, {"parent": parent}))


@action
def open_department_center(*, actor: Actor, eoc: Eoc, department: Agency, name: str = "") -> Eoc:
    """Open an agency's department operations center (DOC) under this EOC. The agency staffs it."""
    actor.authorize(MANAGE, eoc)
    if existing := eoc.children.filter(department=department).first():
        raise Conflict(
            f"{department} already has {existing}.", code="already_exists", field="department"
        )
    center = Eoc(name=name or f"{department.name[:196]} DOC", parent=eoc, department=department)
    queue_followers(eoc)
    return writing.save(actor, center, "created", f"{center} opened under {eoc}")


@action
def activate(*, actor: Actor, eoc: Eoc, activation: str, reason: str = "") -> Eoc:
    """Raise or lower the activation level."""
    actor.authorize(MANAGE, eoc)
    if activation == eoc.activation:
        return eoc
    eoc.activation, eoc.activation_since = activation, actor.now()
    summary = writing.with_reason(f"{eoc}: {eoc.get_activation_display().lower()}", reason)
    return writing.save(actor, eoc, "activation_changed", summary)


@action
def add_agency(*, actor: Actor, eoc: Eoc, agency: Agency) -> Eoc:
    """Add an agency to the MAC group.

    Its executives can then see the incidents and decide policy.
    """
    actor.authorize(MANAGE, eoc)
    members = {*eoc.agencies.all(), agency}
    return writing.save(
        actor, eoc, "updated", f"{agency} joined the MAC group", sets={"agencies": members}
    )


@action
def remove_agency(*, actor: Actor, eoc: Eoc, agency: Agency) -> Eoc:
    """Remove an agency from the MAC group."""
    actor.authorize(MANAGE, eoc)
    members = set(eoc.agencies.all()) - {agency}
    return writing.save(
        actor, eoc, "updated", f"{agency} left the MAC group", sets={"agencies": members}
    )


@action
def add_member(
    *,
    actor: Actor,
    eoc: Eoc,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    **details: Any,
) -> EocMember:
    """Add someone to an EOC's staff."""
    actor.authorize(APPOINT, eoc)
    person = identify_person(actor, person, name, agency)
    if eoc.members.current().filter(person=person).exists():
        raise Conflict(f"{person} is already on the staff.", code="already_exists", field="person")
    return writing.start(actor, EocMember.of(person, eoc=eoc, **details), f"{person} joined {eoc}")


@action
def end_membership(*, actor: Actor, eoc_member: EocMember, reason: str = "") -> EocMember:
    """Remove someone from an EOC's staff."""
    actor.authorize(APPOINT, eoc_member)
    return writing.end(actor, eoc_member, f"{eoc_member} left {eoc_member.eoc}", reason=reason)


def _reroute(eoc: Eoc) -> Eoc:
    reroute_all(eoc.open_incidents())
    reroute_requisitions()
    return eoc
