from dataclasses import replace

from console.forms.catalog import Form
from console.forms.fields import PERSON, REASON, Field
from console.forms.lookups import incidents_where
from core.access.policy import Viewer
from incidents.base.incident.models import Incident
from incidents.complexes.access import FORM_COMPLEX
from incidents.operations.command.complex_parts.models import ComplexIncident

LEVEL = Field("level", "Organize each as a")


def available_incidents(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    free = incidents_where(FORM_COMPLEX, unless=ComplexIncident)(viewer, incident)
    return [(id, name) for id, name in free if id != incident.id]


Form(
    "form-complex",
    "Form a complex with {record}",
    calls="incidents/form-complex",
    about=Incident,
    offered_to=FORM_COMPLEX,
    intro=(
        "This incident's commanders take command of all the incidents. Each incident keeps its "
        "own records. A team and its delegation of authority move to the complex."
    ),
    fields=[
        Field("name", "Name of the complex"),
        Field("incidents", "Other incidents", control="choices", options=available_incidents),
        LEVEL,
    ],
    initial=lambda viewer, incident: {"level": "branch"},
    button="Form a complex",
    then="/incidents/{id}/command/",
)
Form(
    "add-to-complex",
    "Add an incident to {record}",
    calls="complex-incidents",
    about=Incident,
    offered_to=FORM_COMPLEX,
    intro=(
        "The incident's commander becomes the leader of its branch or division. A team and its "
        "delegation of authority move to the complex."
    ),
    fields=[
        Field("incident", options=available_incidents),
        replace(LEVEL, label="Organize it as a"),
    ],
    fixed=lambda complex_: {"complex": complex_.id},
    initial=lambda viewer, incident: {"level": "branch"},
    button="Add to the complex",
)
Form(
    "split-out",
    "Split out {record.incident}",
    calls="complex-incidents/end",
    about=ComplexIncident,
    offered_to=FORM_COMPLEX,
    fields=[
        replace(
            PERSON[0],
            label="Incident commander",
            help="Defaults to its current leader.",
            required=False,
        ),
        REASON,
    ],
    button="Split out",
)
