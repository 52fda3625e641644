from agencies.people.access import members_of
from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access
from core.access.roles import account_holder, person_holder
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.commanders.queries import latest_commanders


@grants_access(Incident, following=[Commander, Recorder])
def command(incident: Incident) -> Access:
    latest = latest_commanders(incident)
    commanders = [each for each in latest if not each.ended_at]
    for former in () if commanders else latest:
        yield RoleGrant(person_holder(former.person_id), roles.LAST_COMMANDER)
    for commander in commanders:
        holder = person_holder(commander.person_id)
        yield RoleGrant(holder, roles.COMMANDER)
        yield BadgeGrant(holder, roles.commander_badge(incident.id))
    for recorder in fetch(
        lambda these: Recorder.objects.current().filter(commander__in=these), commanders
    ):
        yield RoleGrant(account_holder(recorder.account_id), roles.RECORDER)
    if incident.agency_id and not commanders and not incident.is_restricted:
        yield RoleGrant(members_of(Ref("agency", incident.agency_id)), roles.FIRST_RESPONDER)
