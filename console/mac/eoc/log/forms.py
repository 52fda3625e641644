from typing import Any

from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, Field
from core.access.policy import Viewer
from mac.eoc.log.models import SignificantEvent
from mac.eoc.seats.models import SeatSignIn
from mac.eoc.staffing.access import WRITE_LOG
from mac.eoc.staffing.models import Eoc


def own_seats(viewer: Viewer, eoc: Eoc) -> list[tuple[object, str]]:
    """Offer a choice only to someone who has several seats."""
    own = SeatSignIn.current_in(eoc).filter(person__account=viewer.account)
    seats = list(own.order_by("-started_at").values_list("seat", "seat__name"))
    return list(seats) if len(seats) > 1 else []


def usual_nature(viewer: Viewer, eoc: Eoc) -> dict[str, Any]:
    return {"is_exercise": eoc.is_exercising()}


EXERCISE = Field("is_exercise", "Part of an exercise")

Form(
    "write-eoc-entry",
    "Log entry at {record}",
    calls="eoc-log-entries",
    about=Eoc,
    offered_to=WRITE_LOG,
    fields=[
        Field("text", "What happened"),
        Field("is_significant", "Significant event", is_narrow=True),
        Field(EXERCISE.name, EXERCISE.label, is_narrow=True),
        Field("seat", options=own_seats, blank="The last one that I took", is_extra=True),
        HAPPENED_AT,
    ],
    initial=usual_nature,
    button="Add to the log",
    queued=True,
)
Form(
    "promote-entry",
    "Make this a significant event",
    calls="significant-events",
    about=Eoc,
    offered_to=WRITE_LOG,
    button="Mark significant",
    queued=True,
)
Form(
    "demote-event",
    "Take this off the significant events. It stays in its log.",
    calls="significant-events/strike",
    about=SignificantEvent,
    offered_to=lambda rights, event: rights.may(WRITE_LOG, event.eoc),
    fixed=lambda event: {"reason": "Not significant"},
    button="Unmark",
)
