from core.rules.advisories import Finding, Findings, advisory
from core.rules.models import Advisory
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.incident.models import Incident


@advisory(
    "An executive of the lead agency or an administrator took emergency access to a restricted "
    "incident. The warning stays until the access has ended and someone has acknowledged it.",
    code="emergency_access_taken",
    within=Incident,
    following=[EmergencyAccess],
)
def emergency_access_taken(incident: Incident) -> Findings:
    notices = Advisory.objects.filter(scope_id=incident.id, code="emergency_access_taken")
    read = set(notices.exclude(acknowledged_at=None).values_list("about", flat=True))
    for access in EmergencyAccess.objects.filter(incident=incident):
        if not (access.ended_at and str(access.ref) in read):
            yield Finding(access, f"{access.name} took emergency access: {access.reason}")
