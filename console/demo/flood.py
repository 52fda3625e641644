"""The rest of an all-hazards day: a river in flood, and the power outage that it causes."""

from console.demo.cast import Agencies, earlier, open_exercise
from console.demo.geography import FLOOD_EXTENT
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.base.log.actions import write_entry
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.situation.actions import record_perimeter, report_situation
from incidents.operations.resources.check_ins.actions import check_in


def play(admin: Actor, agencies: Agencies) -> Incident:
    flood = _flood(admin, agencies)
    write_entry(actor=admin, incident=flood, text="The shelter at the high school is half full.")
    at_first = earlier(admin, minutes=80)
    outage = open_exercise(at_first, agencies["ALF"], "Southside Outage", "outage", 40.08, -120.11)
    establish_command(actor=at_first, incident=outage, name="Nell Abara")
    report_situation(
        actor=earlier(admin, minutes=20),
        incident=outage,
        people_threatened=14,
        customers_without_service=3800,
        summary="A substation is under water. Crews are visiting 14 people on home oxygen.",
    )
    return flood


def _flood(admin: Actor, agencies: Agencies) -> Incident:
    at_first = earlier(admin, minutes=240)
    flood = open_exercise(at_first, agencies["ALF"], "Willow Creek Flood", "flood", 40.335, -120.42)
    establish_command(actor=at_first, incident=flood, name="Hugo Brandt", post="Grange hall")
    record_perimeter(actor=admin, incident=flood, geometry=FLOOD_EXTENT)
    for name in ("Boat 1", "Boat 2"):
        check_in(actor=at_first, incident=flood, name=name, kind="boat", personnel=3)
    for minutes, threatened, evacuated, roads in [(150, 400, 60, 1), (15, 1200, 310, 4)]:
        report_situation(
            actor=earlier(admin, minutes=minutes),
            incident=flood,
            people_threatened=threatened,
            people_evacuated=evacuated,
            roads_closed=roads,
            summary="The Willow Creek dam is spilling, and the water is rising in the lower town.",
        )
    return flood
