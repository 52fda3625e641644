from core.access.roles import MANAGE
from core.corrections.dependents import cleared_when_struck, struck_with
from core.corrections.strike_terms import strikable
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.staffing.access import WRITE_LOG

strikable(EocLogEntry, by=MANAGE, or_author=WRITE_LOG)
strikable(SignificantEvent, by=lambda may, event: may(WRITE_LOG, event.eoc))

struck_with("eoc_log_entry", SignificantEvent)
cleared_when_struck(EocLogEntry, "seat")
cleared_when_struck(EocLogEntry, "sign_in")
