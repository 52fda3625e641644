from typing import Any

from areacommand.priorities.criteria import CRITERIA
from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from core.access.policy import Viewer
from incidents import roles
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident
from incidents.situation.queries import latest_reports

ENDS = Field("ends_at", "Ends")
LOSSES = ["people_evacuated", "injuries", "fatalities", "structures_destroyed"]


def last_figures(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    last = latest_reports(Incident.objects.filter(id=incident.id)).first()
    figures = {name: getattr(last, name) for name in [*CRITERIA, "personnel"] if last}
    return {
        name: int(n) if isinstance(n, float) and n.is_integer() else n
        for name, n in figures.items()
    }


Form(
    "schedule-period",
    "Next operational period of {record}",
    calls="operational-periods",
    about=Incident,
    offered_to=roles.PLAN,
    intro="When it ends, another of the same length follows unless one is scheduled.",
    fields=[
        Field("starts_at", "Starts", "Leave it empty for now, or for when the last one ends."),
        ENDS,
    ],
    button="Schedule a period",
)
Form(
    "change-period",
    "Change {record}",
    calls="operational-periods/edit",
    about=OperationalPeriod,
    offered_to=roles.PLAN,
    fields=[
        Field("starts_at", "Starts"),
        ENDS,
        Field("next_period_hours", "Hours in the period after it", "Leave it empty for none."),
    ],
    button="Save",
)
Form(
    "cancel-period",
    "Cancel {record}",
    calls="operational-periods/cancel",
    about=OperationalPeriod,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Cancel the period",
    is_grave=True,
)
Form(
    "report-situation",
    "Situation at {record}",
    calls="situation-reports",
    about=Incident,
    offered_to=roles.EDIT,
    intro="It starts from the last report. Priorities are suggested from these figures.",
    fields=[
        Field("acres", is_narrow=True),
        Field("percent_contained", is_narrow=True),
        Field("people_threatened", is_narrow=True),
        Field("growth_potential", blank="Not reported", is_narrow=True),
        Field("structures_threatened", is_narrow=True),
        Field("infrastructure_threatened", "Critical facilities threatened", is_narrow=True),
        Field("summary"),
        *(Field(name, is_narrow=True, is_extra=True) for name in LOSSES),
        Field("personnel", is_extra=True),
        Field("as_of", help="Leave it empty for now.", is_past=True, is_extra=True),
    ],
    initial=last_figures,
    button="Report the situation",
)
Form(
    "record-perimeter",
    "Perimeter of {record}",
    calls="perimeters",
    about=Incident,
    offered_to=roles.EDIT,
    fields=[
        Field("geometry", "GeoJSON file", "One shape, in longitude and latitude."),
        Field("observed_at", help="Leave it empty for now.", is_past=True),
    ],
    button="Add a perimeter",
)
