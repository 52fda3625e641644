from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import person_holder
from core.prepared import fetch
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.transfers.models import PENDING, CommandTransfer


@grants_access(Incident, following=[CommandTransfer])
def incoming_commanders(incident: Incident) -> Access:
    for offer in fetch(lambda i: CommandTransfer.objects.filter(PENDING, incident=i), incident):
        if offer.person_id:
            yield RoleGrant(person_holder(offer.person_id), roles.RESPONDER)
