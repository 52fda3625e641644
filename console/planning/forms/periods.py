from areacommand.centres.models import Centre
from areacommand.oversight.models import AreaCommand
from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from incidents import roles
from incidents.meetings.models import Meeting
from incidents.planning.models import Period
from incidents.register.models import Incident
from mac.jic.models import Jic

ENDS = Field("ends_at", "Ends")
ALTERNATE = Field(
    "alternate_hours",
    "Hours in every second one",
    "For days and nights of different lengths.",
    is_extra=True,
)
MEETING = [Field("title"), Field("starts_at", "Starts"), Field("location"), Field("agenda")]

for name, calls, about in [
    ("schedule-period", "operational-periods", Incident),
    ("schedule-area-period", "area-periods", AreaCommand),
]:
    Form(
        name,
        "Next operational period of {record}",
        calls=calls,
        about=about,
        offered_to=roles.PLAN,
        intro="When it ends, another follows at the same hours unless one is scheduled.",
        fields=[
            Field("starts_at", "Starts", "Leave it empty for now, or for when the last one ends."),
            ENDS,
            Field("next_period_hours", "Hours in the period after it", is_extra=True),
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
    intro="The next period, its meetings and its deadlines move with the end of this one.",
    fields=[
        Field("starts_at", "Starts"),
        ENDS,
        Field("next_period_hours", "Hours in the period after it", "Leave it empty for none."),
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
    is_grave=True,
)
for name, host in [
    ("schedule-meeting", Centre),
    ("schedule-incident-meeting", Incident),
    ("schedule-briefing", Jic),
]:
    Form(
        name,
        "Meeting of {record}",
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
    is_grave=True,
)
