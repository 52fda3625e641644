from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from agencies.people.models import Person
from console.forms.catalog import Form
from console.forms.fields import REASON, Field, as_option
from core.access.policy import Viewer
from incidents.base.incident.models import Incident
from incidents.logistics.recalls.models import Recall
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn

DUE = Field(
    "due_at", "Release by", "Leave blank to recall now. With a time, command is asked instead."
)


def incidents_with_units(viewer: Viewer, agency: Agency) -> list[tuple[object, str]]:
    away = CheckIn.objects.filter(COMMITTED, agency=agency, person=None).values("incident")
    incidents = viewer.visible(Incident.objects.filter(id__in=away))
    return [as_option(each) for each in incidents.order_by("name")]


for name, about in [("recall-unit", Resource), ("recall-person", Person)]:
    Form(
        name,
        "Recall {record}",
        calls="recalls",
        about=about,
        offered_to=DISPATCH,
        intro=(
            "The recall takes effect at once, and command is warned. If that would not be safe, "
            "such as for a crew in a hazard zone, command is told to release them when it is."
        ),
        fields=[REASON, DUE],
        button="Recall",
        is_destructive=True,
    )
Form(
    "recall-units",
    "Recall the units of {record}",
    calls="agencies/recall-units",
    about=Agency,
    offered_to=DISPATCH,
    intro="A crew that is not accounted for stays until its command can safely release it.",
    fields=[
        Field("incident", "From", options=incidents_with_units, blank="Wherever they are lent"),
        REASON,
        DUE,
    ],
    button="Recall all units",
    is_destructive=True,
)
Form(
    "withdraw-recall",
    "Withdraw: {record}",
    calls="recalls/withdraw",
    about=Recall,
    offered_to=DISPATCH,
    fields=[REASON],
    button="Withdraw the recall",
)
