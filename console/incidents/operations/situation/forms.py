from typing import Any

from areacommand.priorities.criteria import CRITERIA
from console.forms.catalog import Form
from console.forms.fields import Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.models import SituationReport, latest_report

LOSSES = ["people_evacuated", "injuries", "fatalities", "structures_destroyed"]


def last_figures(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    last = latest_report(incident)
    figures = {name: getattr(last, name) for name in [*CRITERIA, "personnel"] if last}
    return {
        name: int(n) if isinstance(n, float) and n.is_integer() else n
        for name, n in figures.items()
    }


Form(
    "report-situation",
    "Situation at {record}",
    calls="situation-reports",
    about=Incident,
    offered_to=roles.EDIT,
    intro="The figures start from the last report. MACS uses them to suggest priorities.",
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
        Field("weather", is_extra=True),
        Field("outlook", "Projected activity", is_extra=True),
        Field("planned_actions", is_extra=True),
        Field("is_final", "This is the final report", is_extra=True),
        Field("as_of", help="Leave blank for now.", is_extra=True),
    ],
    initial=last_figures,
    replaces=["id"],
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
        Field("observed_at", help="Leave blank for now."),
    ],
    button="Add a perimeter",
)
Form(
    "approve-situation",
    "Approve: {record}",
    calls="situation-reports/approve",
    about=SituationReport,
    offered_to=roles.DECIDE,
    preview="situation/report.html",
    button="Approve",
)
Form(
    "require-reports",
    "Situation reports from {record}",
    calls="incidents/require-reports",
    about=Incident,
    offered_to=lambda rights, incident: any(
        rights.may(each, incident) for each in (roles.OVERSEE, roles.CHANGE_COMMAND)
    ),
    fields=[Field("hours", "Hours between reports", "Leave blank if no reports are required.")],
    initial=lambda viewer, incident: {"hours": incident.sitrep_hours},
    replaces=["sitrep_hours"],
    button="Set the interval",
)
