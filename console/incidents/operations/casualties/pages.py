from functools import cached_property

from django.db.models import Case, When

from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.casualties.queries import (
    HospitalLoad,
    TriageCount,
    hospital_loads,
    patients_at,
    triage_counts,
)


@page_at("incidents/<uuid:id>/casualties/", name="casualties")
class Casualties(IncidentPage):
    template = "casualties/casualties.html"
    parts = {
        **HEADING,
        "casualties/_triage": [Participation],
        "casualties/_counts": [Patient],
        "casualties/_hospitals": [Patient, Hospital],
        "casualties/_patients": [Patient, Hospital],
    }

    @property
    def counts(self) -> list[TriageCount]:
        return triage_counts(self.record)

    @property
    def hospitals(self) -> list[HospitalLoad]:
        return hospital_loads(self.record)

    @cached_property
    def patients(self) -> Listing[Patient]:
        """Patients still on scene come first, the most urgent at the top."""
        has_left = Case(When(left_at=None, then=0), default=1)
        urgency = Case(*(When(category=c, then=n) for n, c in enumerate(Patient.Category.values)))
        patients = patients_at(self.record).select_related("hospital", "incident")
        ordered = patients.order_by(has_left, urgency, "triaged_at")
        return self.listing(ordered, "tag", "category", "hospital__name", "ambulance")
