from typing import Any

from agencies.jurisdictions.counties import outlines_in_state
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage, state_code_of
from console.forms.catalog import Form, administrators
from console.forms.fields import Field
from console.frame.maps import map_settings
from core.access.policy import Viewer
from mac.eoc.setup.usual import USUAL_AGENCIES
from mac.eoc.staffing.models import Eoc


def drawing_map(viewer: Viewer, place: Jurisdiction) -> dict[str, Any]:
    """Show the nearest stored boundary to draw against, or else the counties of the state."""
    stored = (Boundary.objects.filter(jurisdiction=each).first() for each in lineage(place))
    nearest = next(filter(None, stored), None)
    guide = nearest.geometry if nearest else outlines_in_state(state_code_of(place))
    return {"map": {**map_settings(), "shapes": {"boundary unfilled": guide}}}


Form(
    "choose-county",
    "Choose your county",
    calls="eocs/set-up",
    offered_to=administrators,
    fields=[
        Field(
            "county",
            help="Type its name, such as Lane Oregon. Parishes, boroughs and independent cities "
            "are listed too.",
            lookup="counties",
            required=True,
        )
    ],
    button="Continue",
    then="/setup/{id}/eoc/",
)
Form(
    "enter-place",
    "Enter another place",
    calls="eocs/set-up",
    offered_to=administrators,
    intro="For a city, a tribal nation, a campus or a place outside the United States. You can "
    "draw its boundary in the next step.",
    fields=[
        Field(
            "jurisdiction",
            "Name of the place",
            lookup="jurisdictions",
            or_new="name",
            required=True,
        ),
        Field(
            "county",
            "County that it lies in",
            "Leave this blank outside the United States.",
            lookup="counties",
        ),
        Field("boundary", "Boundary file", "GeoJSON with one shape, in longitude and latitude."),
        Field(
            "time_zone",
            help="Such as America/Denver. It is not needed with a county or a boundary file.",
            control="zone",
        ),
    ],
    button="Use this place",
    then="/setup/{id}/eoc/",
)
Form(
    "draw-boundary",
    "Draw the boundary of {record}",
    calls="jurisdictions/set-boundary",
    about=Jurisdiction,
    offered_to=administrators,
    fields=[
        Field(
            "boundary",
            "Boundary points",
            "Tap the map, or type latitude, longitude.",
            control="corners",
        )
    ],
    initial=drawing_map,
    button="Draw the boundary",
)
Form(
    "name-eoc",
    "Name the EOC",
    calls="eocs/edit",
    about=Eoc,
    offered_to=administrators,
    fields=[Field("name", "Name of the EOC", required=True), Field("location", control="place")],
    button="Continue",
    then="/setup/{id}/agencies/",
)
Form(
    "add-usual-agencies",
    "Add the usual agencies",
    calls="eocs/add-usual-agencies",
    about=Eoc,
    offered_to=administrators,
    fields=[Field("kinds", "Agencies", control="choices", required=True)],
    initial=lambda viewer, eoc: {"kinds": list(USUAL_AGENCIES)},
    button="Continue",
    then="/setup/{id}/colleagues/",
)
Form(
    "invite-colleagues",
    "Invite your colleagues",
    calls="eocs/invite-colleagues",
    about=Eoc,
    offered_to=administrators,
    fields=[
        Field(
            "colleagues",
            help="The roles are PIO, liaison officer, EOC staff, EOC manager, dispatcher, "
            "executive, administrator and member. A job title is not a role: add “executive” for "
            "the head of an agency, such as a fire chief or a sheriff.",
        ),
        Field("role", "Role for anyone listed without one", required=True),
    ],
    initial=lambda viewer, eoc: {"role": "eoc_staff"},
    button="Make invitations",
    then="/setup/{id}/invitations/",
)
