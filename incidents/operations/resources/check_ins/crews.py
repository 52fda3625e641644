"""The people on a unit's crew. The first person in a crew list is the leader."""

from collections.abc import Iterable, Sequence
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from agencies.directory.models import Agency
from agencies.inventory.models import CrewMember, Resource
from agencies.people.actions import identify_person
from agencies.people.models import OFFICERS, Person
from core.access.actor import Actor
from core.folding import fold_text
from core.prepared import fetch
from core.search import best_matches, named
from incidents.base.incident.commitments import competing_natures, competing_with
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn, CrewEntry


def as_crew_entry(person: Person) -> CrewEntry:
    return {"person": str(person.id), "name": person.name, "grade": person.grade}


def rostered_crew(resource: Resource, incident: Incident) -> list[CrewEntry]:
    """Return the unit's rostered crew, except people checked in alone or at another incident."""
    members = fetch(_members_of, resource, competing_natures(incident))
    crew = [as_crew_entry(each.person) for each in members]
    away = crew_at_other_incidents(resource.agency, incident) if crew else {}
    return [each for each in crew if each["person"] not in away]


def _members_of(resource: Resource, natures: Sequence[str]) -> QuerySet[CrewMember]:
    alone = CheckIn.objects.filter(
        ON_SCENE, person=OuterRef("person"), incident__nature__in=natures
    )
    members = CrewMember.objects.current().filter(~Exists(alone), resource=resource)
    return members.select_related("person").order_by("-is_leader", "created_at")


def crew_at_other_incidents(agency: Agency, incident: Incident) -> dict[str | None, UUID]:
    """Map each of the agency's people on scene at another incident to their check-in's ID."""
    competing = CheckIn.objects.filter(ON_SCENE, competing_with(incident), agency=agency)
    check_ins = competing.exclude(incident=incident)
    return {
        member["person"]: check_in_id
        for check_in_id, crew in check_ins.exclude(crew=[]).values_list("id", "crew")
        for member in crew
        if member["person"]
    }


def crew_from_names(agency: Agency, names: Iterable[str]) -> list[CrewEntry]:
    crew: dict[str, CrewEntry] = {}
    for name in names:
        known = named(agency.people.filter(is_active=True), name)
        unknown: CrewEntry = {"person": None, "name": name, "grade": ""}
        entry = as_crew_entry(known[0]) if len(known) == 1 else unknown
        # Two spellings in one list may be two people, and neither may go uncounted.
        crew.setdefault(name.casefold(), unknown if entry in crew.values() else entry)
    return list(crew.values())


def with_leader_first(agency: Agency, leader: str, crew: list[CrewEntry]) -> list[CrewEntry]:
    if not leader:
        return crew
    aboard = best_matches(crew, leader, lambda each: each["name"])
    others = [each for each in crew if each not in aboard]
    return [*(aboard or crew_from_names(agency, [leader])), *others]


def has_crew_member(unit: CheckIn, person: Person) -> bool:
    is_own_agency = unit.agency_id == person.agency_id
    return any(
        each["person"] == str(person.id)
        or (
            not each["person"]
            and is_own_agency
            and fold_text(each["name"]) == fold_text(person.name)
        )
        for each in unit.crew
    )


def officer_of(actor: Actor, unit: CheckIn) -> Person | None:
    """Return the unit's leader, or another officer if the leader is below officer rank.

    A leader of unknown rank counts as an officer. A new name is added to the agency's roster.
    """
    officers = [each for each in unit.crew if each["grade"] in OFFICERS]
    ungraded = [each for each in unit.crew[:1] if not each["grade"]]
    for member in [*ungraded, *officers]:
        if member["person"]:
            if (person := Person.objects.get(pk=member["person"])).is_active:
                return person
        elif len(named(unit.agency.people.filter(is_active=True), member["name"])) < 2:
            return identify_person(actor, None, member["name"], unit.agency)
    return None
