"""The agency roster: who is expected, who is present, and who has no representative."""

from collections import defaultdict
from dataclasses import dataclass, field

from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import representatives_at, unrepresented

Status = Participation.Status


@dataclass(frozen=True)
class Attendee:
    participation: Participation
    representatives: list[Representative]
    needs_representative: bool = False


@dataclass(frozen=True)
class Attendance:
    unrepresented: list[Attendee] = field(default_factory=list)
    expected: list[Attendee] = field(default_factory=list)
    present: list[Attendee] = field(default_factory=list)
    released: list[Attendee] = field(default_factory=list)

    @property
    def all_present(self) -> list[Attendee]:
        """Every agency that is here, starting with those that need a representative."""
        return [*self.unrepresented, *self.present]

    @property
    def taking_part(self) -> list[Attendee]:
        return [*self.present, *self.unrepresented, *self.expected]


def attendance_at(incident: Incident) -> Attendance:
    representatives = defaultdict(list)
    for each in representatives_at(incident).select_related("incident").order_by("checked_in_at"):
        representatives[each.agency_id].append(each)
    lacking = set(unrepresented(incident).values_list("id", flat=True))
    attendance = Attendance()
    by_status: dict[str, list[Attendee]] = {
        Status.EXPECTED: attendance.expected,
        Status.PRESENT: attendance.present,
        Status.RELEASED: attendance.released,
    }
    participations = Participation.objects.filter(incident=incident).order_by("agency__name")
    for part in participations.select_related("agency", "incident"):
        group = attendance.unrepresented if part.id in lacking else by_status[part.status]
        group.append(Attendee(part, representatives[part.agency_id], part.id in lacking))
    return attendance
