from typing import Any

from console.forms.catalog import Form
from console.forms.fields import Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.figures import FIGURES, Figure
from incidents.operations.command.situation.models import SituationReport, latest_report

LOSSES = ["structures_damaged", "structures_destroyed"]


def figure_field(figure: Figure) -> Field:
    return Field(
        figure.name,
        figure.label,
        only_with="" if figure.is_common else figure.name,
        is_narrow=True,
        is_extra=figure.name in {*LOSSES, "personnel"},
    )


def last_figures(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    last = latest_report(incident)
    figures = {name: getattr(last, name) for name in [*FIGURES, "growth_potential"] if last}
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
        *map(figure_field, FIGURES.values()),
        Field("growth_potential", blank="Not reported", is_narrow=True),
        Field("summary"),
        Field("weather", is_extra=True),
        Field("outlook", "Projected activity", is_extra=True),
        Field("planned_actions", is_extra=True),
        Field("is_final", "This is the final report", is_extra=True),
        Field(
            "as_of",
            help="Leave blank for now. An earlier time does not replace a later report, so amend a "
            "report that is wrong.",
            is_extra=True,
        ),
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
    button="Upload a perimeter",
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
