from core.access.actor import Actor
from incidents.organization.actions import stand_down
from incidents.organization.queries import staff_of
from incidents.register.closing import on_close
from incidents.register.models import Incident


@on_close
def end_appointments(actor: Actor, incident: Incident) -> None:
    for appointment in staff_of(incident):
        stand_down(actor, appointment, "incident closed")
