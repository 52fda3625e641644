"""The handover summary for an incoming shift."""

from areacommand.policy.models import PolicyIssue
from areacommand.tasking.models import Task
from core.wording import outline
from incidents.logistics.requests.queries import unfilled
from incidents.operations.command.situation.models import latest_reports
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.models import Eoc


def draft_handover(eoc: Eoc) -> str:
    incidents = eoc.open_incidents().filter(is_restricted=False)
    reports = {each.incident_id: each for each in latest_reports(incidents)}
    priorities = {each.incident_id: each.priority for each in eoc.ranked()}
    in_order = sorted(
        incidents, key=lambda each: (each.id not in priorities, priorities.get(each.id, 0))
    )
    issues = PolicyIssue.objects.filter(scope_id=eoc.id).order_by("raised_at")
    decided = issues.filter(status=PolicyIssue.Status.DECIDED)
    if outgoing := eoc.shifts.filter(status=Shift.Status.ON_DUTY).first():
        decided = decided.filter(decided_at__gte=outgoing.took_over_at)
    tasks = Task.objects.filter(scope_id=eoc.id, status=Task.Status.OPEN).order_by("due_at")
    sections = {
        "Incidents, by priority" if priorities else "Incidents, not ranked": [
            f"{each.marked_name}: {reports.get(each.id, 'no report')}" for each in in_order
        ],
        "Requests to fill": [
            f"{each.requester}, {each}; {each.amount(each.outstanding)} still needed"
            for each in unfilled().filter(handled_by=str(eoc.ref)).order_by("created_at")
        ],
        "Open tasks": [f"{each.owner_name}: {each}" for each in tasks],
        "Undecided policy issues": [
            str(each) for each in issues.exclude(status=PolicyIssue.Status.DECIDED)
        ],
        "Decided in the last shift": [f"{each}: {each.decision}" for each in decided],
    }
    return f"{eoc.get_activation_display()}.\n\n{outline(sections)}".strip()
