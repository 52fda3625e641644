from agencies.jurisdictions.models import Jurisdiction
from console.forms.catalog import Form, administrators
from console.forms.fields import NAME, ZONE, Field

JURISDICTION = [
    NAME,
    Field("code", help="For a county, its FIPS code.", is_narrow=True),
    Field("kind", is_narrow=True),
    Field("parent", "Parent jurisdiction", lookup="jurisdictions"),
    ZONE,
]
BOUNDARY = Field("boundary", help="A GeoJSON file with one shape, in longitude and latitude.")


Form(
    "create-jurisdiction",
    "Add a jurisdiction",
    calls="jurisdictions",
    offered_to=administrators,
    fields=[*JURISDICTION, BOUNDARY],
    button="Add a jurisdiction",
)
Form(
    "edit-jurisdiction",
    "Edit {record}",
    calls="jurisdictions/edit",
    about=Jurisdiction,
    offered_to=administrators,
    fields=JURISDICTION,
    button="Save",
)
Form(
    "set-boundary",
    "Boundary of {record}",
    calls="jurisdictions/set-boundary",
    about=Jurisdiction,
    offered_to=administrators,
    fields=[BOUNDARY],
    button="Set boundary",
)
