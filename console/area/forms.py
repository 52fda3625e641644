from typing import Any

from agencies.people.access import APPOINT, CONVENE
from agencies.people.queries import conveners_for
from areacommand.oversight.access import PLACE_UNDER_AREA_COMMAND
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.staff.models import AreaAppointment
from console.forms.catalogue import Form, anywhere
from console.forms.fields import NAME, PERSON, REASON, Field, Options
from console.picture.forms import RANKING, as_option
from core.access.policy import Viewer
from core.access.roles import MANAGE
from mac.picture.queries import incidents_in_view


def incidents_where(right: str, *, unless: Any) -> Options:
    """The open incidents in which the viewer has a right, and that have no current `unless`."""

    def options(viewer: Viewer, record: object) -> list[tuple[object, str]]:
        mine = incidents_in_view(viewer).filter(id__in=viewer.scopes_with(right))
        free = mine.exclude(id__in=unless.objects.current().values("incident"))
        return [as_option(each) for each in free.order_by("name")]

    return options


def conveners(viewer: Viewer, record: None) -> list[tuple[object, str]]:
    """Nothing to choose, unless the viewer acts for several."""
    mine = conveners_for(viewer)
    return [(each.ref, str(each)) for each in mine] if len(mine) > 1 else []


CONVENER = Field("convener", "In the name of", options=conveners)
NOT_OVERSEEN = incidents_where(PLACE_UNDER_AREA_COMMAND, unless=AreaIncident)

Form(
    "establish-area-command",
    "Establish an area command",
    calls="area-commands",
    offered_to=anywhere(CONVENE),
    intro="It sets priorities among incidents, each of which keeps its own command.",
    fields=[
        NAME,
        Field("location"),
        CONVENER,
        Field("incidents", control="choices", options=NOT_OVERSEEN),
    ],
    button="Establish an area command",
    then="/area-commands/{id}/",
)
Form(
    "edit-area-command",
    "Edit {record}",
    calls="area-commands/edit",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=[NAME, Field("location")],
    button="Save",
)
Form(
    "rank-for-area",
    "Priorities of {record}",
    calls="area-commands/set-priorities",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=RANKING,
    button="Set priorities",
)
Form(
    "oversee-incident",
    "Put an incident under {record}",
    calls="area-commands/add-incident",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=[Field("incident", options=NOT_OVERSEEN)],
    button="Add an incident",
)
Form(
    "stop-overseeing",
    "End: {record}",
    calls="area-incidents/end",
    about=AreaIncident,
    offered_to=lambda rights, under: rights.may(MANAGE, under.area_command),
    fields=[REASON],
    button="Remove",
    is_grave=True,
)
Form(
    "stand-down-area-command",
    "Stand down {record}",
    calls="area-commands/stand-down",
    about=AreaCommand,
    offered_to=MANAGE,
    intro="Its incidents go on under their own commands. This cannot be undone.",
    fields=[REASON],
    button="Stand down",
    is_grave=True,
)
Form(
    "appoint-to-area",
    "Appoint to {record}",
    calls="area-appointments",
    about=AreaCommand,
    offered_to=APPOINT,
    fields=[Field("position"), *PERSON],
    button="Appoint",
)
Form(
    "end-area-appointment",
    "Take {record} off the staff",
    calls="area-appointments/end",
    about=AreaAppointment,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_grave=True,
)
