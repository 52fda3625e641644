from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.planning.improvements.models import ImprovementItem

DETAILS = [
    Field("observation", "Observation", control="textarea"),
    Field("corrective_action", "Corrective action", control="textarea"),
    Field("owner", "Owner"),
    Field("due_on", "Due date", is_narrow=True),
]

Form(
    "add-improvement",
    "Improvement item for {record}",
    calls="improvement-items",
    about=Incident,
    offered_to=roles.LOG,
    fields=DETAILS,
    button="Add an item",
)
Form(
    "edit-improvement",
    "Edit the item",
    calls="improvement-items/edit",
    about=ImprovementItem,
    offered_to=roles.LOG,
    fields=DETAILS,
    button="Save",
)
Form(
    "complete-improvement",
    "Done: {record}",
    calls="improvement-items/complete",
    about=ImprovementItem,
    offered_to=roles.LOG,
    fields=[Field("outcome", "What was done", control="textarea")],
    replaces=["outcome"],
    button="Mark done",
)
Form(
    "drop-improvement",
    "Drop: {record}",
    calls="improvement-items/drop",
    about=ImprovementItem,
    offered_to=roles.LOG,
    fields=[REASON],
    button="Drop",
)
