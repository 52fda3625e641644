from agencies.people.access import members_of
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import account_holder, person_holder
from core.prepared import fetch
from core.records import Ref
from incidents import roles
from incidents.command.models import Commander, Recorder
from incidents.command.queries import commanders_of
from incidents.register.models import Incident


@confers_access(Incident, following=[Commander, Recorder])
def command(incident: Incident) -> Access:
    commanders = fetch(commanders_of, incident)
    for commander in commanders:
        holder = person_holder(commander.person_id)
        yield Holds(holder, roles.COMMANDER)
        yield Wears(holder, roles.commanders_of(incident.id))
    for recorder in fetch(
        lambda these: Recorder.objects.current().filter(commander__in=these), commanders
    ):
        yield Holds(account_holder(recorder.account_id), roles.RECORDER)
    if incident.agency_id and not commanders and not incident.is_restricted:
        yield Holds(members_of(Ref("agency", incident.agency_id)), roles.FIRST_RESPONDER)
