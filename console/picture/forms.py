from typing import Any

from areacommand.centres.access import SET_PRIORITIES
from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from core.access.policy import Viewer
from incidents.register.models import Incident
from mac.eoc.models import Eoc
from mac.picture.queries import read_picture


def as_option(incident: Incident) -> tuple[object, str]:
    return incident.id, incident.marked_name


def in_order(viewer: Viewer, ranker: Any) -> list[tuple[object, str]]:
    """The open incidents of an EOC or an area command, as it ranks them now."""
    picture = read_picture(viewer, **{ranker.subject_kind: ranker})
    return [as_option(row.incident) for row in picture.incidents]


RANKING = [Field("incidents", "Most urgent first", control="ranking", options=in_order), REASON]

Form(
    "rank-for-eoc",
    "Priorities of {record}",
    calls="eocs/set-priorities",
    about=Eoc,
    offered_to=SET_PRIORITIES,
    fields=RANKING,
    button="Set priorities",
)
