from collections.abc import Sequence
from typing import Any

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.access import APPOINT
from agencies.people.actions import identify_person
from agencies.people.models import Person
from areacommand.oversight.priorities import put_first, renumber
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict
from incidents.register.models import Incident
from mac.eoc.access import SET_PRIORITIES
from mac.eoc.models import Eoc, EocMember, EocPriority
from mac.eoc.queries import open_incidents_of


@action
def create_eoc(*, actor: Actor, jurisdictions: Sequence[Jurisdiction] = (), **details: Any) -> Eoc:
    """Set up an EOC over some jurisdictions, and all that lie within them."""
    actor.authorize_administrator()
    eoc = Eoc(**details)
    return writing.save(
        actor, eoc, "created", f"{eoc} set up", sets={"jurisdictions": jurisdictions}
    )


@action
def update_eoc(*, actor: Actor, eoc: Eoc, **changes: Any) -> Eoc:
    """Edit an EOC."""
    actor.authorize(MANAGE, eoc)
    return writing.amend(actor, eoc, changes)


@action
def add_jurisdiction(*, actor: Actor, eoc: Eoc, jurisdiction: Jurisdiction) -> Eoc:
    """Let an EOC see a jurisdiction's incidents. Only an administrator of MACS may."""
    actor.authorize_administrator()
    lock(eoc)
    covered = {*eoc.jurisdictions.all(), jurisdiction}
    summary = f"{eoc} covers {jurisdiction}"
    return writing.save(actor, eoc, "updated", summary, sets={"jurisdictions": covered})


@action
def remove_jurisdiction(*, actor: Actor, eoc: Eoc, jurisdiction: Jurisdiction) -> Eoc:
    """Take a jurisdiction away from an EOC."""
    actor.authorize(MANAGE, eoc)
    covered = set(eoc.jurisdictions.all()) - {jurisdiction}
    summary = f"{eoc} no longer covers {jurisdiction}"
    return writing.save(actor, eoc, "updated", summary, sets={"jurisdictions": covered})


@action
def set_priorities(
    *, actor: Actor, eoc: Eoc, incidents: Sequence[Incident], reason: str = ""
) -> Eoc:
    """Rank the EOC's open incidents, the most urgent first. Those ranked before follow."""
    actor.authorize(SET_PRIORITIES, eoc)
    watched = open_incidents_of(eoc)
    ranked = list(eoc.priorities.filter(incident__in=watched).order_by("priority"))
    unranked = watched.filter(id__in=[each.id for each in incidents]).exclude(
        id__in=[each.incident_id for each in ranked]
    )
    entries = ranked + [EocPriority(eoc=eoc, incident=each, priority=0) for each in unranked]
    renumber(actor, put_first(entries, incidents), setter=eoc, reason=reason)
    return eoc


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
    """Put someone on an EOC's staff."""
    actor.authorize(APPOINT, eoc)
    person = identify_person(actor, person, name, agency)
    if eoc.members.current().filter(person=person).exists():
        raise Conflict(f"{person} is on the staff.", code="already_exists", field="person")
    return writing.start(actor, EocMember.of(person, eoc=eoc, **details), f"{person} joined {eoc}")


@action
def end_membership(*, actor: Actor, eoc_member: EocMember, reason: str = "") -> EocMember:
    """Take someone off an EOC's staff."""
    actor.authorize(APPOINT, eoc_member)
    return writing.end(actor, eoc_member, f"{eoc_member} left {eoc_member.eoc}", reason=reason)
