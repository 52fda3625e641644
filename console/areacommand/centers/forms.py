from typing import Any

from areacommand.centers import access
from areacommand.centers.models import Center
from areacommand.policy.models import PolicyIssue
from areacommand.priorities.criteria import CRITERIA, MAX_WEIGHT
from areacommand.priorities.scoring import score_incidents
from areacommand.tasking.models import Task
from console.forms.catalog import Form
from console.forms.fields import REASON, Field, as_option
from console.frame.rights import Rights
from core.access.policy import Viewer

TASK = [Field("text", "Task"), Field("owner", lookup="people"), Field("due_at", "Due")]


def ranked_incident_options(viewer: Viewer, centre: Center) -> list[tuple[object, str]]:
    scores = score_incidents(centre, viewer.visible(centre.open_incidents()))
    in_order = sorted(scores, key=lambda each: (each.priority is None, each.priority))
    return [as_option(each.incident) for each in in_order]


def weights(viewer: Viewer, centre: Center) -> dict[str, Any]:
    labels = {
        code: f"{each.label} ({each.tier.replace('_', ' ')})" for code, each in CRITERIA.items()
    }
    return {
        "weights": [(code, label, centre.weights_in_use[code]) for code, label in labels.items()]
    }


def owns_or_assigns(rights: Rights, task: Task) -> bool:
    return task.owner_id == rights.viewer.account.person_id or rights.may(access.ASSIGN_TASKS, task)


Form(
    "set-priorities",
    "Priorities of {record}",
    calls="*/set-priorities",
    about=Center,
    offered_to=access.SET_PRIORITIES,
    fields=[
        Field("incidents", "Most urgent first", control="ranking", options=ranked_incident_options),
        Field(
            "reason",
            help="Required if this differs from the order that the situation reports suggest.",
            control="textarea",
        ),
    ],
    button="Set priorities",
)
Form(
    "adopt-priorities",
    "Rank as suggested",
    calls="*/set-priorities",
    about=Center,
    offered_to=access.SET_PRIORITIES,
    button="Use this order",
)
Form(
    "set-weights",
    "Criteria of {record}",
    calls="*/set-weights",
    about=Center,
    offered_to=access.SET_PRIORITIES,
    intro=f"Weights range from 0 to {MAX_WEIGHT}. A criterion with a weight of 0 is not used.",
    fields=[Field("weights", control="counts")],
    initial=weights,
    replaces=["weights"],
    button="Save",
)
Form(
    "allocate",
    "Allocation plan for {record}",
    calls="*/allocate",
    about=Center,
    offered_to=access.ALLOCATE,
    fields=[
        Field("assignments", "Assignments", control="plan"),
        Field("reason", "Note", is_extra=True),
    ],
    button="Approve the plan",
    then="../requests/",
)
Form(
    "raise-issue",
    "Policy issue for {record}",
    calls="policy-issues",
    about=Center,
    offered_to=access.RAISE_ISSUES,
    fields=[Field("title", "Question"), Field("background")],
    button="Raise an issue",
)
Form(
    "log-decision",
    "Decision of {record}",
    calls="policy-issues",
    about=Center,
    offered_to=access.DECIDE_POLICY,
    fields=[
        Field("title", "Subject"),
        Field("decision", required=True),
        Field("background", is_extra=True),
    ],
    button="Log a decision",
)
Form(
    "decide-issue",
    "Decide: {record}",
    calls="policy-issues/decide",
    about=PolicyIssue,
    offered_to=access.DECIDE_POLICY,
    fields=[Field("decision")],
    replaces=["decision"],
    button="Decide",
)
Form(
    "escalate-issue",
    "Escalate: {record}",
    calls="policy-issues/escalate",
    about=PolicyIssue,
    offered_to=access.DECIDE_POLICY,
    intro="The parent EOC decides the issue, and its decision appears here.",
    fields=[REASON],
    button="Escalate",
)
Form(
    "assign-task",
    "Task in {record}",
    calls="tasks",
    about=Center,
    offered_to=access.ASSIGN_TASKS,
    fields=TASK,
    button="Assign a task",
)
Form(
    "edit-task",
    "Edit: {record}",
    calls="tasks/edit",
    about=Task,
    offered_to=access.ASSIGN_TASKS,
    fields=TASK,
    button="Save",
)
Form(
    "complete-task",
    "Done: {record}",
    calls="tasks/complete",
    about=Task,
    offered_to=owns_or_assigns,
    fields=[Field("outcome")],
    button="Done",
    queued=True,
)
Form(
    "cancel-task",
    "Cancel: {record}",
    calls="tasks/cancel",
    about=Task,
    offered_to=access.ASSIGN_TASKS,
    fields=[REASON],
    button="Cancel the task",
    is_destructive=True,
)
