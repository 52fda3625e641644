from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder
from core.prepared import fetch
from incidents import roles
from incidents.register.models import Incident
from incidents.transfers.models import PENDING, CommandTransfer


@confers_access(Incident, following=[CommandTransfer])
def incoming_commanders(incident: Incident) -> Access:
    for offer in fetch(lambda i: CommandTransfer.objects.filter(PENDING, incident=i), incident):
        if offer.person_id:
            yield Holds(person_holder(offer.person_id), roles.RESPONDER)
