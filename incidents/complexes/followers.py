from core.access.actor import MACS, Actor
from core.access.grants import refresh_access
from core.journal.following import follows, follows_within, queue_followers
from core.journal.locks import lock
from core.prepared import fetch
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import on_restrict
from incidents.complexes.actions import leave_complex, put_in_command
from incidents.complexes.restriction import separate_from_complex
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
    under_one_command,
)
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.safety.emergencies.followers import review_emergencies


@follows_within(Incident, Commander)
def sync_member_commanders(complex_: Incident) -> None:
    for part in parts_of(complex_) if complex_.is_open else ():
        lock(part.incident)
        put_in_command(MACS, part.incident, list(commanders_of(complex_)))


@follows_within(Incident, Participation, Appointment, last=True)
def share_access(incident: Incident) -> None:
    related = [part.incident for part in fetch(parts_of, incident)]
    if part := complex_membership(incident):
        related.append(part.complex)
    lock(*related)
    for each in related:
        refresh_access(each)


@follows(ComplexIncident)
def refresh_complex_access(part: ComplexIncident) -> None:
    refresh_access(part.complex)


@follows(Representative)
def share_representative(representative: Representative) -> None:
    _recheck(under_one_command(representative.incident))


@follows(ComplexIncident)
def recheck_on_joining_or_leaving(part: ComplexIncident) -> None:
    _recheck([part.incident, *under_one_command(part.complex)])
    review_emergencies(part.incident)


@follows_within(Incident, Appointment)
def share_staff(complex_: Incident) -> None:
    if parts := fetch(parts_of, complex_):
        _recheck([complex_, *(each.incident for each in parts)])
        for each in parts:
            review_emergencies(each.incident)


def _recheck(incidents: list[Incident]) -> None:
    """Have the rules look again at incidents that share representatives and staff."""
    if len(incidents) > 1:
        lock(*incidents)
        for each in incidents:
            queue_followers(each)


@on_close
def leave_complex_on_close(actor: Actor, incident: Incident) -> None:
    """When a complex closes, its incidents continue under the same commanders."""
    for part in filter(None, [complex_membership(incident), *fetch(parts_of, incident)]):
        leave_complex(MACS, part, f"{incident} closed")


@on_restrict
def leave_complex_on_restriction(incident: Incident) -> None:
    separate_from_complex(incident)
