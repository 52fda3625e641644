from areacommand.oversight.models import AreaCommand
from areacommand.restricted.models import RestrictedApproval
from core.rules.advisories import Finding, Findings, advisory


@advisory(
    "An incident under an area command is restricted. The area command no longer sees it, and "
    "still approves its critical resources.",
    code="area_incident_restricted",
    within=AreaCommand,
    following=[AreaCommand],
)
def area_incident_restricted(area_command: AreaCommand) -> Findings:
    overseen = area_command.area_incidents.current().filter(incident__is_restricted=True)
    for each in overseen.select_related("incident"):
        yield Finding(
            each,
            f"Incident {each.incident.number} is restricted. Its critical resources and "
            "demobilization plans still need this area command's approval.",
        )


@advisory(
    "A restricted incident is waiting for its area command to approve a request or a release.",
    code="restricted_approval_waiting",
    within=AreaCommand,
    following=[RestrictedApproval],
)
def restricted_approval_waiting(area_command: AreaCommand) -> Findings:
    for each in RestrictedApproval.objects.filter(
        area_command=area_command, status=RestrictedApproval.Status.REQUESTED
    ):
        yield Finding(each, f"Restricted incident {each.incident_number} is waiting for approval.")
