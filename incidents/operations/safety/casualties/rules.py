from core.prepared import fetch
from core.rules.advisories import Finding, Findings, advisory
from core.wording import listed
from incidents.base.incident.models import Incident
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.casualties.queries import hospital_loads


@advisory(
    "A hospital has been sent more patients of a triage category than its reported capacity.",
    code="hospital_over_capacity",
    within=Incident,
    following=[Incident, Patient, Hospital],
)
def hospital_over_capacity(incident: Incident) -> Findings:
    if not incident.is_open or not fetch(lambda i: Hospital.objects.filter(incident=i), incident):
        return
    for each in hospital_loads(incident):
        over = [f"{n.sent} {n.category} (capacity {n.capacity})" for n in each.loads if n.is_over]
        if over:
            yield Finding(each.hospital, f"{each.hospital} has been sent {listed(over)}.")
