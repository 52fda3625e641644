from typing import Any

from agencies.inventory.models import ResourceKind
from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.incidents.base.incident.forms.command import DISAGREEMENT, ON_BEHALF_OF, version_read
from console.incidents.base.incident.forms.resources import unit_options
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.organization.chart.models import elements_of
from incidents.operations.resources.check_ins.queries import committed
from incidents.planning.action_plans.models import ActionPlan, MedicalService, WorkAssignment

# Each section of a plan has its own form, so that authors do not overwrite each other's work.
SECTIONS = {
    "edit-emphasis": (
        "Emphasis and weather",
        [Field("emphasis", "Command emphasis"), Field("weather", "Weather and awareness")],
    ),
    "edit-safety-message": (
        "Safety message",
        [
            Field("safety_message", help="Hazards on the Safety page are added automatically."),
            Field("site_safety_plan", "Site safety plan location", "If one is required."),
        ],
    ),
    "edit-radio-plan": ("Radio plan", [Field("radio_instructions", "Special instructions")]),
    "edit-medical-plan": ("Medical plan", [Field("medical_procedures", "Emergency procedures")]),
}
WORK = [
    Field("work"),
    Field("instructions", "Special instructions"),
    Field("hazards", is_extra=True),
    Field("mitigations", is_extra=True),
    Field("equipment", "Special equipment and supplies", is_extra=True),
    Field("report_to", is_extra=True, control="place"),
]
SERVICE = [
    Field("name"),
    Field("kind", is_narrow=True),
    Field("contact", "Phone or radio", is_narrow=True),
    Field("location", control="place"),
    Field("capability", help="Such as paramedics, trauma level 2, helipad.", is_narrow=True),
    Field("travel_time", help="By air and by ground.", is_narrow=True),
]


def unplanned_elements(viewer: Viewer, plan: ActionPlan) -> list[tuple[object, str]]:
    planned = plan.assignments.current().values("element")
    return list(elements_of(plan.incident).exclude(id__in=planned).values_list("id", "name"))


def addable_unit_options(viewer: Viewer, work: WorkAssignment) -> list[tuple[object, str]]:
    return unit_options(committed(work.incident).exclude(id__in=work.units.all()))


def needs_by_kind(viewer: Viewer, work: WorkAssignment) -> dict[str, Any]:
    return {
        "needs": [(kind, label, work.needs.get(kind, "")) for kind, label in ResourceKind.choices]
    }


Form(
    "begin-plan",
    "Plan for {record}",
    calls="action-plans",
    about=OperationalPeriod,
    offered_to=roles.DRAFT_PLAN,
    button="Begin the plan",
    then="/incidents/{incident}/plan/?plan={id}",
)
for name, (title, fields) in SECTIONS.items():
    Form(
        name,
        f"{title}: {{record}}",
        calls="action-plans/edit",
        about=ActionPlan,
        offered_to=roles.DRAFT_PLAN,
        fields=fields,
        button="Save",
    )
Form(
    "add-assignment",
    "Assignment in the {record}",
    calls="work-assignments",
    about=ActionPlan,
    offered_to=roles.DRAFT_PLAN,
    fields=[
        Field("element", "For", "Add more on the organization chart.", options=unplanned_elements),
        *WORK,
    ],
    button="Add an assignment",
)
Form(
    "edit-assignment",
    "{record}",
    calls="work-assignments/edit",
    about=WorkAssignment,
    offered_to=roles.DRAFT_PLAN,
    fields=WORK,
    button="Save",
)
Form(
    "plan-units",
    "Units: {record}",
    calls="work-assignments/change-units",
    about=WorkAssignment,
    offered_to=roles.DRAFT_PLAN,
    intro="This changes only the plan. It does not move any unit on the board.",
    fields=[
        Field(
            "remove",
            "Remove",
            control="choices",
            options=lambda viewer, work: unit_options(work.units.all()),
        ),
        Field("add", control="choices", options=addable_unit_options),
    ],
    button="Save",
)
Form(
    "state-needs",
    "Needs: {record}",
    calls="work-assignments/edit",
    about=WorkAssignment,
    offered_to=roles.DRAFT_PLAN,
    fields=[Field("needs", "Total needed, including units already assigned", control="counts")],
    initial=needs_by_kind,
    button="Save",
)
Form(
    "drop-assignment",
    "Drop: {record}",
    calls="work-assignments/end",
    about=WorkAssignment,
    offered_to=roles.DRAFT_PLAN,
    intro="This assignment and its text will be removed from the plan.",
    button="Drop",
    is_destructive=True,
)
Form(
    "request-shortfall",
    "Request the shortfall",
    calls="action-plans/request-shortfall",
    about=ActionPlan,
    offered_to=roles.REQUEST,
    button="Request the shortfall",
)
Form(
    "list-medical-service",
    "Medical service for {record}",
    calls="medical-services",
    about=Incident,
    offered_to=roles.DRAFT_PLAN,
    fields=SERVICE,
    button="Add a medical service",
)
Form(
    "edit-medical-service",
    "Edit: {record}",
    calls="medical-services/edit",
    about=MedicalService,
    offered_to=roles.DRAFT_PLAN,
    fields=SERVICE,
    button="Save",
)
Form(
    "unlist-medical-service",
    "Removed from the medical plan: {record}",
    calls="medical-services/end",
    about=MedicalService,
    offered_to=roles.DRAFT_PLAN,
    button="Remove",
)
Form(
    "bind-attachment",
    "{label}",
    calls="action-plans/bind",
    about=ActionPlan,
    offered_to=roles.DRAFT_PLAN,
    button="Print with the plan",
)
Form(
    "approve-plan",
    "Approve: {record}",
    calls="action-plans/approve",
    about=ActionPlan,
    offered_to=roles.DECIDE,
    preview="planning/approval_preview.html",
    fields=[ON_BEHALF_OF, Field("comment", control="textarea")],
    fixed=version_read,
    button="Approve",
)
Form(
    "send-plan-back",
    "Ask for changes: {record}",
    calls="action-plans/request-changes",
    about=ActionPlan,
    offered_to=roles.DECIDE,
    fields=DISAGREEMENT,
    fixed=version_read,
    button="Ask for changes",
)
Form(
    "discard-plan",
    "Discard: {record}",
    calls="action-plans/discard",
    about=ActionPlan,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Discard",
    is_destructive=True,
)
Form(
    "mark-objective",
    "{label}",
    calls="objective-sets/mark-met",
    about=ObjectiveSet,
    offered_to=roles.PROPOSE_OBJECTIVES,
    button="Met",
)
