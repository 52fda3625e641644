from areacommand.approvals.models import DemobilizationApproval
from core.journal.writing import with_reason
from core.rules.advisories import Finding, Findings, advisory
from incidents.base.incident.models import Incident


@advisory(
    "An area command has reassigned a unit away from the incident.",
    code="resource_reassigned",
    within=Incident,
    following=[Incident, DemobilizationApproval],
)
def resource_reassigned(incident: Incident) -> Findings:
    decisions = DemobilizationApproval.objects.filter(incident=incident, is_reassignment=True)
    for each in decisions.select_related("area_command", "check_in") if incident.is_open else ():
        news = f"{each.area_command} has sent {each.check_in} to another incident"
        yield Finding(each, f"{with_reason(news, each.reason.rstrip('.'))}. Reassign its work.")
