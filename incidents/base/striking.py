from core.corrections.strike_terms import not_strikable, strikable, struck_in_place
from incidents.base import roles
from incidents.base.attachments.models import Attachment
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.log.models import LogEntry
from incidents.base.restriction.models import NamedAccount

strikable(Perimeter, by=roles.EDIT)
struck_in_place(Attachment, Incident, LogEntry)

not_strikable(EmergencyAccess, NamedAccount, because="It shows who had access. End it.")
