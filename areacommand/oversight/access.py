from agencies.people.access import APPOINT, DELEGATE, conveners_of, executives_of
from areacommand.centers.access import (
    ALLOCATE,
    CENTER_STAFF,
    CENTER_VISITOR,
    DECIDE_POLICY,
    SET_PRIORITIES,
)
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import MANAGE, allow, role
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation

# This right applies within an incident.
PLACE_UNDER_AREA_COMMAND = "place_under_area_command"
allow(
    PLACE_UNDER_AREA_COMMAND,
    roles.COORDINATOR,
    roles.DISPATCHER,
    roles.COMMANDER,
    roles.ADMINISTRATOR,
)

# This role applies within an area command.
AREA_COMMANDER = role(
    "area_commander",
    ALLOCATE,
    APPOINT,
    DECIDE_POLICY,
    DELEGATE,
    MANAGE,
    SET_PRIORITIES,
    extends=CENTER_STAFF,
)


@grants_access(AreaCommand, following=[AreaCommand])
def convener_and_stakeholders(area_command: AreaCommand) -> Access:
    if area_command.convener:
        yield RoleGrant(conveners_of(Ref.parse(area_command.convener)), AREA_COMMANDER)
    overseen = area_command.area_incidents.current().values_list("incident", flat=True)
    for incident_id in overseen:
        yield RoleGrant(roles.commander_badge(incident_id), CENTER_VISITOR)
    responsible = Participation.objects.filter(
        incident__in=overseen, role=Participation.Role.JURISDICTIONAL, released_at=None
    )
    for agency_id in responsible.values_list("agency", flat=True):
        yield RoleGrant(executives_of(Ref("agency", agency_id)), CENTER_VISITOR)


@grants_access(Incident, following=[AreaIncident])
def area_staff(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    for under in fetch(
        lambda i: AreaIncident.current_in(i).select_related("area_command"), incident
    ):
        yield RoleGrant(roles.staff_badge(under.area_command.ref), roles.OVERSEER)
        # The conveners can run the area command, so they need to see its incidents.
        if convener := under.area_command.convener:
            yield RoleGrant(conveners_of(Ref.parse(convener)), roles.OVERSEER)
