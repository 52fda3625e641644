from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.incidents.planning.forms.periods import ALTERNATE
from console.mac.eoc.log.forms import EXERCISE, usual_nature
from core.access.policy import Viewer
from incidents.base import roles
from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.staffing.models import Eoc

TEXT = Field("text", "Objective", "Say what will be true, and by when.")


def coming_periods(viewer: Viewer, eoc: Eoc) -> list[tuple[object, str]]:
    coming = EocPeriod.of(eoc).filter(status=EocPeriod.Status.SCHEDULED)
    return [(each.id, str(each)) for each in coming]


Form(
    "schedule-eoc-period",
    "Next operational period for {record}",
    calls="eoc-periods",
    about=Eoc,
    offered_to=roles.PLAN,
    intro="Periods then repeat on the same schedule, until the EOC returns to normal operations.",
    fields=[
        Field("starts_at", "Starts", "Leave blank to start now, or when the last period ends."),
        Field("ends_at", "Ends", "Leave blank for 12 hours."),
        Field("next_period_hours", "Hours in the next period", is_extra=True),
        ALTERNATE,
    ],
    button="Schedule a period",
)
Form(
    "set-eoc-objective",
    "Objective for {record}",
    calls="eoc-objectives",
    about=Eoc,
    offered_to=roles.PLAN,
    fields=[TEXT, Field("period", "Starting", options=coming_periods, blank="Now"), EXERCISE],
    initial=usual_nature,
    button="Add an objective",
)
Form(
    "edit-eoc-objective",
    "Edit the objective",
    calls="eoc-objectives/edit",
    about=EocObjective,
    offered_to=roles.PLAN,
    fields=[TEXT, EXERCISE],
    button="Save",
)
Form(
    "meet-eoc-objective",
    "Met: {record}",
    calls="eoc-objectives/meet",
    about=EocObjective,
    offered_to=roles.PLAN,
    button="Met",
    queued=True,
)
Form(
    "drop-eoc-objective",
    "Drop: {record}",
    calls="eoc-objectives/drop",
    about=EocObjective,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Drop",
    is_destructive=True,
)
Form(
    "reopen-eoc-objective",
    "Reopen: {record}",
    calls="eoc-objectives/reopen",
    about=EocObjective,
    offered_to=roles.PLAN,
    button="Reopen",
)
