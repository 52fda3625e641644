from collections import Counter
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from incidents.base.incident.models import Incident
from incidents.operations.safety.casualties.models import Hospital, Patient

Category, Status = Patient.Category, Patient.Status
LIVING = [Category.IMMEDIATE, Category.DELAYED, Category.MINOR]


@dataclass(frozen=True)
class TriageCount:
    category: str
    triaged: int
    in_treatment: int
    transported: int
    discharged: int

    @property
    def total(self) -> int:
        return self.triaged + self.in_treatment + self.transported + self.discharged


@dataclass(frozen=True)
class Load:
    category: str
    sent: int
    capacity: int | None

    @property
    def is_over(self) -> bool:
        return self.capacity is not None and self.sent > self.capacity


@dataclass(frozen=True)
class HospitalLoad:
    hospital: Hospital
    loads: list[Load]


def patients_at(incident: Incident) -> QuerySet[Patient]:
    return Patient.objects.filter(incident=incident).exclude(status=Status.STRUCK)


def triage_counts(incident: Incident) -> list[TriageCount]:
    counts = _count_by(patients_at(incident), "status")
    stages = [Status.TRIAGED, Status.IN_TREATMENT, Status.TRANSPORTED, Status.DISCHARGED]
    return [
        TriageCount(each, *(counts[each, stage] for stage in stages)) for each in Category.values
    ]


def hospital_loads(incident: Incident) -> list[HospitalLoad]:
    sent = _count_by(patients_at(incident), "hospital")
    return [
        HospitalLoad(each, [Load(c.value, sent[c, each.id], getattr(each, c)) for c in LIVING])
        for each in Hospital.objects.filter(incident=incident).order_by("name")
    ]


def _count_by(patients: QuerySet[Patient], by: str) -> Counter[tuple[str, object]]:
    rows = patients.values_list("category", by).annotate(patients=Count("id"))
    return Counter({(category, key): count for category, key, count in rows})
