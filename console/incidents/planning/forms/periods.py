from areacommand.centers.models import Center
from areacommand.oversight.models import AreaCommand
from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.periods.models import Period
from incidents.planning.meetings.models import Meeting
from mac.information.jic.models import Jic

ENDS = Field("ends_at", "Ends")
ALTERNATE = Field(
    "alternate_hours",
    "Hours in alternating periods",
    "Use this when day and night periods have different lengths.",
    is_extra=True,
)
MEETING = [
    Field("title"),
    Field("starts_at", "Starts"),
    Field("location", control="place"),
    Field("agenda"),
]

for name, calls, about in [
    ("schedule-period", "operational-periods", Incident),
    ("schedule-area-period", "area-periods", AreaCommand),
]:
    Form(
        name,
        "Next operational period for {record}",
        calls=calls,
        about=about,
        offered_to=roles.PLAN,
        intro="When this period ends, the next starts automatically on the same schedule, "
        "unless you have scheduled another.",
        fields=[
            Field("starts_at", "Starts", "Leave blank to start now, or when the last period ends."),
            ENDS,
            Field("next_period_hours", "Hours in the next period", is_extra=True),
            ALTERNATE,
        ],
        button="Schedule a period",
    )
Form(
    "change-period",
    "Change {record}",
    calls="*/edit",
    about=Period,
    offered_to=roles.PLAN,
    intro="Changing the end time also moves the next period, its meetings and its deadlines.",
    fields=[
        Field("starts_at", "Starts"),
        ENDS,
        Field("next_period_hours", "Hours in the next period", "Leave blank for no next period."),
        ALTERNATE,
    ],
    button="Save",
)
Form(
    "cancel-period",
    "Cancel {record}",
    calls="*/cancel",
    about=Period,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Cancel the period",
    is_destructive=True,
)
for name, host in [
    ("schedule-meeting", Center),
    ("schedule-incident-meeting", Incident),
    ("schedule-briefing", Jic),
]:
    Form(
        name,
        "Meeting for {record}",
        calls="meetings",
        about=host,
        offered_to=roles.PLAN,
        fields=MEETING,
        button="Schedule a meeting",
    )
Form(
    "edit-meeting",
    "Edit: {record}",
    calls="meetings/edit",
    about=Meeting,
    offered_to=roles.PLAN,
    fields=MEETING,
    button="Save",
)
Form(
    "cancel-meeting",
    "Cancel: {record}",
    calls="meetings/cancel",
    about=Meeting,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Cancel the meeting",
    is_destructive=True,
)
