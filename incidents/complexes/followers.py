from core.access.actor import MACS, Actor
from core.access.grants import refresh_access
from core.journal.following import follows, follows_within
from core.journal.locks import lock
from core.prepared import fetch
from incidents.command.models import Commander
from incidents.command.queries import commanders_of
from incidents.complexes.actions import leave_complex, put_in_command
from incidents.complexes.models import ComplexIncident
from incidents.complexes.queries import parts_of, place_in_complex
from incidents.liaison.models import Participation
from incidents.organization.models import Appointment
from incidents.register.closing import on_close
from incidents.register.models import Incident


@follows_within(Incident, Commander)
def command_the_parts(complex_: Incident) -> None:
    for part in parts_of(complex_) if complex_.is_open else ():
        lock(part.incident)
        put_in_command(MACS, part.incident, list(commanders_of(complex_)))


@follows_within(Incident, Participation, Appointment, last=True)
def share_access(incident: Incident) -> None:
    related = [part.incident for part in fetch(parts_of, incident)]
    if part := place_in_complex(incident):
        related.append(part.complex)
    lock(*related)
    for each in related:
        refresh_access(each)


@follows(ComplexIncident)
def open_complex_to_its_parts(part: ComplexIncident) -> None:
    refresh_access(part.complex)


@on_close
def break_up(actor: Actor, incident: Incident) -> None:
    """When a complex closes, its incidents continue under the same commanders."""
    for part in filter(None, [place_in_complex(incident), *fetch(parts_of, incident)]):
        leave_complex(MACS, part, f"{incident} closed")
