from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder
from incidents import roles
from incidents.register.models import Incident
from incidents.transfers.models import PENDING, CommandTransfer


@confers_access(Incident, following=[CommandTransfer])
def incoming_commanders(incident: Incident) -> Access:
    offers = CommandTransfer.objects.filter(PENDING, incident=incident)
    for person_id in offers.values_list("person", flat=True):
        if person_id:
            yield Holds(person_holder(person_id), roles.RESPONDER)
