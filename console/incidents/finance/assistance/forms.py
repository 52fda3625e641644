from typing import Any

from agencies.directory.models import Agency
from console.forms.catalog import Form
from console.forms.fields import Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import CheckIn

COST_CODE = Field(
    "cost_code",
    "FEMA cost code",
    "Type the code or the kind of equipment. An administrator imports the schedule.",
    lookup="cost_codes",
)


def scope_options(viewer: Viewer, unit: CheckIn) -> list[tuple[object, str]]:
    """Only those who keep an agency's own rates can give a code for every incident."""
    everywhere = [(unit.agency_id, "Every incident")]
    is_keeper = viewer.may(roles.RECORD_COSTS, unit.agency.ref)
    return [*(everywhere if is_keeper else ()), (unit.incident_id, "Only this incident")]


def widest_scope(viewer: Viewer, unit: CheckIn) -> dict[str, Any]:
    return {"scope": scope_options(viewer, unit)[0][0]}


def unit_options(viewer: Viewer, agency: Agency) -> list[tuple[object, str]]:
    return list(agency.resources.order_by("name").values_list("id", "name"))


def keeps_equipment_costs(rights: Rights, unit: CheckIn) -> bool:
    return unit.resource_id is not None and rights.may(roles.RECORD_COSTS, unit)


SCOPE = Field("scope", "Applies at", options=scope_options)

Form(
    "assign-unit-code",
    "Cost code for {record}",
    calls="code-assignments",
    about=CheckIn,
    offered_to=keeps_equipment_costs,
    fields=[COST_CODE, SCOPE],
    fixed=lambda unit: {"resource": unit.resource_id},
    initial=widest_scope,
    button="Code this unit",
)
Form(
    "assign-kind-code",
    "Cost code for every unit like {record}",
    calls="code-assignments",
    about=CheckIn,
    offered_to=keeps_equipment_costs,
    intro="It applies to the agency's units of this kind and type that have no code of their own.",
    fields=[COST_CODE, SCOPE],
    fixed=lambda unit: {"agency": unit.agency_id, "kind": unit.kind, "type": unit.type},
    initial=widest_scope,
    button="Code all like it",
)
Form(
    "assign-standing-code",
    "Cost code for {record}",
    calls="code-assignments",
    about=Agency,
    offered_to=roles.RECORD_COSTS,
    intro="FEMA's rate for this code replaces the agency's equipment rate, at every incident.",
    fields=[
        COST_CODE,
        Field("kind", "For every", is_narrow=True),
        Field("type", "Of type", "Leave blank for any type.", is_narrow=True),
        Field("resource", "Or for one unit", options=unit_options),
    ],
    button="Assign a code",
)
Form(
    "record-mileage",
    "Miles driven by {record}",
    calls="mileage",
    about=CheckIn,
    offered_to=keeps_equipment_costs,
    fields=[
        Field("miles"),
        Field("driven_at", "When", "Leave blank for now, or for its release.", is_extra=True),
    ],
    button="Add miles",
    queued=True,
)
Form(
    "designate-applicant",
    "Applicant at {record}",
    calls="applicant-designations",
    about=Incident,
    offered_to=roles.RECORD_COSTS,
    fields=[
        Field("agency", "The costs of", lookup="agencies"),
        Field("applicant", "Are claimed by", lookup="agencies"),
        Field("is_department", "It is a department of the applicant, and not mutual aid"),
    ],
    button="Change an applicant",
)
