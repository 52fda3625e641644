"""Where an agency's units and people are, whoever may see those incidents."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID

from django.db.models import Q

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.access.policy import Viewer
from incidents.base import oversight
from incidents.base.incident.commitments import REAL
from incidents.base.incident.models import Incident
from incidents.logistics.recalls.models import PENDING, Recall
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


@dataclass
class Deployment:
    """Everything that ties one unit or person to one incident."""

    subject: Resource | Person
    incident: Incident
    since: datetime
    check_in: CheckIn | None = None
    # The units that list the person in their crew.
    aboard: list[CheckIn] = field(default_factory=list)
    representative: Representative | None = None
    # The positions of the person, or of the unit's crew.
    posts: list[Commander | Appointment] = field(default_factory=list)


@dataclass(frozen=True)
class VisibleDeployment:
    """What an owner is told of a deployment. It is the same for any incident that it cannot see."""

    name: str
    resource: Resource | None
    person: Person | None
    incident: Incident | None
    is_exercise: bool
    since: datetime
    recall: Recall | None


def deployments_of(agency: Agency, incident: Incident | None = None) -> list[Deployment]:
    where = Q(incident=incident) if incident else Q()
    where &= Q(incident__status=Incident.Status.OPEN)
    found: dict[tuple[UUID, UUID], Deployment] = {}

    def at(subject: Resource | Person, place: Incident, since: datetime) -> Deployment:
        return found.setdefault((subject.id, place.id), Deployment(subject, place, since))

    committed = CheckIn.objects.filter(COMMITTED, where, agency=agency)
    check_ins = list(committed.select_related("incident", "resource", "person"))
    people = Person.objects.in_bulk({pk for unit in check_ins for pk in _crew_ids(unit)})
    for unit in check_ins:
        since = unit.checked_in_at or unit.ordered_at or unit.created_at
        if subject := unit.resource or unit.person:
            at(subject, unit.incident, since).check_in = unit
        for pk in _crew_ids(unit):
            at(people[pk], unit.incident, since).aboard.append(unit)

    where &= Q(person__agency=agency)
    present = Representative.objects.filter(where, checked_out_at=None)
    for each in present.select_related("incident", "person"):
        assert each.person
        at(each.person, each.incident, each.checked_in_at).representative = each

    posts: dict[tuple[UUID, UUID], list[Commander | Appointment]] = defaultdict(list)
    held: list[Commander | Appointment] = [
        *Commander.objects.current().filter(where).select_related("incident", "person"),
        *Appointment.objects.current().filter(where).select_related("incident", "person"),
    ]
    for post in held:
        at(post.person, post.incident, post.started_at)
        posts[post.person_id, post.incident_id].append(post)
    for (subject_id, incident_id), deployment in found.items():
        holders = [subject_id, *(_crew_ids(deployment.check_in) if deployment.check_in else ())]
        deployment.posts = [post for pk in holders for post in posts[pk, incident_id]]
    return list(found.values())


def lent_units(agency: Agency, incident: Incident | None, *, is_exercise: bool) -> list[Resource]:
    """Return its units at one incident, or else at bases and where it has no jurisdiction."""
    away = CheckIn.objects.filter(COMMITTED, ~REAL if is_exercise else REAL, agency=agency)
    if incident:
        lent = Q(id__in=away.filter(incident=incident).values("resource"))
    else:
        own = Participation.objects.filter(
            agency=agency, role=Participation.Role.JURISDICTIONAL, released_at=None
        )
        lent = Q(id__in=away.exclude(incident__in=own.values("incident")).values("resource"))
        lent |= Q(id__in=oversight.units_at_bases(is_exercise))
    return list(agency.resources.filter(lent).order_by("name"))


def visible_deployments(viewer: Viewer, agency: Agency) -> list[VisibleDeployment]:
    """List real deployments before those to exercises, and units before people."""
    deployments = deployments_of(agency)
    places = Incident.objects.filter(id__in={each.incident.id for each in deployments})
    seen = set(viewer.visible(places).values_list("id", flat=True))
    pending = Recall.objects.filter(PENDING, agency=agency)
    recalls = {(each.subject_id, each.is_exercise): each for each in pending}
    shown = [
        VisibleDeployment(
            name=each.subject.name,
            resource=each.subject if isinstance(each.subject, Resource) else None,
            person=each.subject if isinstance(each.subject, Person) else None,
            incident=each.incident if each.incident.id in seen else None,
            is_exercise=each.incident.is_exercise,
            since=each.since,
            recall=recalls.get((each.subject.id, each.incident.is_exercise)),
        )
        for each in deployments
    ]
    return sorted(shown, key=lambda each: (each.is_exercise, not each.resource, each.name))


def _crew_ids(unit: CheckIn) -> list[UUID]:
    return [UUID(each["person"]) for each in unit.crew if each["person"] and unit.resource_id]
