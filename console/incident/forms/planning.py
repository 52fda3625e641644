from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from incidents import roles
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident

ENDS = Field("ends_at", "Ends")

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
    fields=[
        Field("acres", is_narrow=True),
        Field("percent_contained", is_narrow=True),
        Field("summary"),
        Field("personnel", is_extra=True),
        Field("as_of", help="Leave it empty for now.", is_past=True, is_extra=True),
    ],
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
