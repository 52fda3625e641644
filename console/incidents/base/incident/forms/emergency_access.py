from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.emergency_access.queries import open_to_emergency_access


def restricted_incidents(viewer: Viewer, record: None) -> list[tuple[object, str]]:
    return list(open_to_emergency_access(viewer).values_list("id", "number"))


Form(
    "take-emergency-access",
    "Take emergency access to a restricted incident",
    calls="emergency-accesses",
    offered_to=lambda rights, record: open_to_emergency_access(rights.viewer).exists(),
    intro=(
        "For 24 hours you can read the incident, keep its record, give others access, and lift the "
        "restriction. Its members are told, with your name and your reason."
    ),
    fields=[Field("incident", "Incident number", options=restricted_incidents), REASON],
    button="Take emergency access",
    is_destructive=True,
    then="/incidents/{incident}/",
)
Form(
    "end-emergency-access",
    "End: {record}",
    calls="emergency-accesses/end",
    about=EmergencyAccess,
    offered_to=lambda rights, access: not access.ended_at and rights.may(roles.RESTRICT, access),
    fields=[REASON],
    button="End emergency access",
    then="/incidents/",
)
