"""What the planning section has drawn on the Ridge Fire's map."""

from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import update_command
from incidents.operations.command.commanders.queries import established_command
from incidents.operations.mapping.actions import add_feature
from incidents.operations.organization.chart.actions import update_element
from incidents.operations.organization.chart.models import elements_of

BREAKS = {
    "Division A": [[-120.04, 40.198], [-120.03, 40.212]],
    "Division B": [[-120.035, 40.26], [-120.025, 40.244]],
}
POINTS = [
    ("drop_point", "DP 1", 40.201, -120.008),
    ("water_source", "Mill Pond", 40.275, -120.05),
    ("safety_zone", "Gravel pit", 40.215, -119.96),
    ("spot_fire", "", 40.298, -119.945),
]
LINES = {
    "completed_line": [[-120.062, 40.247], [-120.078, 40.215], [-120.036, 40.202]],
    "planned_line": [[-120.02, 40.285], [-119.975, 40.305], [-119.93, 40.305], [-119.94, 40.25]],
}


def draw(chief: Actor, fire: Incident) -> None:
    post = "Fairgrounds (40.19000, -120.09000)"
    update_command(actor=chief, command=established_command(fire), post=post)
    for name, line in BREAKS.items():
        geometry = {"type": "LineString", "coordinates": line}
        update_element(actor=chief, element=elements_of(fire).get(name=name), geometry=geometry)
    for kind, name, north, east in POINTS:
        add_feature(
            actor=chief, incident=fire, kind=kind, name=name, latitude=north, longitude=east
        )
    for kind, line in LINES.items():
        geometry = {"type": "LineString", "coordinates": line}
        add_feature(actor=chief, incident=fire, kind=kind, geometry=geometry)
