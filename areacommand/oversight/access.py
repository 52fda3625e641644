from agencies.people.access import APPOINT, conveners_of
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.grants import Access, Holds, confers_access
from core.access.roles import ACKNOWLEDGE, MANAGE, RECORD_FOR_OTHERS, allow, badge, role
from core.records import Ref
from incidents import roles
from incidents.register.models import Incident

# In an incident.
PLACE_UNDER_AREA_COMMAND = "place_under_area_command"
allow(
    PLACE_UNDER_AREA_COMMAND,
    roles.COORDINATOR,
    roles.DISPATCHER,
    roles.COMMANDER,
    roles.ADMINISTRATOR,
)
AREA_OVERSEER = role("area_overseer", roles.LOG, ACKNOWLEDGE)

# In an area command.
AREA_STAFF = role("area_staff")
AREA_COMMANDER = role("area_commander", MANAGE, APPOINT, RECORD_FOR_OTHERS)


def staff_of(area_command: Ref) -> str:
    return badge(area_command, "staff")


@confers_access(AreaCommand, following=[AreaCommand])
def convener_and_incident_commanders(area_command: AreaCommand) -> Access:
    if area_command.convener:
        yield Holds(conveners_of(Ref.parse(area_command.convener)), AREA_COMMANDER)
    for incident_id in area_command.area_incidents.current().values_list("incident", flat=True):
        yield Holds(roles.commanders_of(incident_id), AREA_STAFF)


@confers_access(Incident, following=[AreaIncident])
def area_staff(incident: Incident) -> Access:
    if not incident.is_restricted:
        for under in AreaIncident.objects.current().filter(incident=incident):
            yield Holds(
                staff_of(Ref(AreaCommand.subject_kind, under.area_command_id)), AREA_OVERSEER
            )
