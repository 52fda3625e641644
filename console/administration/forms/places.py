from agencies.jurisdictions.models import Jurisdiction
from agencies.people.access import APPOINT
from console.forms.catalogue import Form, administrators
from console.forms.fields import NAME, PERSON, REASON, ZONE, Field
from core.access.policy import Viewer
from core.access.roles import MANAGE
from mac.eoc.models import Eoc, EocMember

JURISDICTION = [
    NAME,
    Field("code", help="For a county, its FIPS code.", is_narrow=True),
    Field("kind", is_narrow=True),
    Field("parent", "Lies within", lookup="jurisdictions"),
    ZONE,
]
BOUNDARY = Field("boundary", help="A GeoJSON file with one shape, in longitude and latitude.")


def covered(viewer: Viewer, eoc: Eoc) -> list[tuple[object, str]]:
    return list(eoc.jurisdictions.order_by("name").values_list("id", "name"))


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
Form(
    "create-eoc",
    "Set up an EOC",
    calls="eocs",
    offered_to=administrators,
    fields=[NAME, Field("location")],
    button="Set up an EOC",
    then="/eocs/{id}/",
)
Form(
    "edit-eoc",
    "Edit {record}",
    calls="eocs/edit",
    about=Eoc,
    offered_to=MANAGE,
    fields=[NAME, Field("location")],
    button="Save",
)
Form(
    "cover-jurisdiction",
    "Add a jurisdiction to {record}",
    calls="eocs/add-jurisdiction",
    about=Eoc,
    offered_to=administrators,
    intro="Its staff will see the incidents there, and in all that lies within it.",
    fields=[Field("jurisdiction", lookup="jurisdictions")],
    button="Add a jurisdiction",
)
Form(
    "uncover-jurisdiction",
    "Take a jurisdiction from {record}",
    calls="eocs/remove-jurisdiction",
    about=Eoc,
    offered_to=MANAGE,
    fields=[Field("jurisdiction", options=covered)],
    button="Remove one",
    is_grave=True,
)
Form(
    "add-eoc-member",
    "Add to the staff of {record}",
    calls="eoc-members",
    about=Eoc,
    offered_to=APPOINT,
    fields=[*PERSON, Field("role", help="A manager also chooses the staff.")],
    button="Add to the staff",
)
Form(
    "end-eoc-member",
    "Take {record} off the staff",
    calls="eoc-members/end",
    about=EocMember,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_grave=True,
)
