"""What can be amended in the incident's log, attachments and perimeters."""

from agencies.people.signatures import copies_signer_name
from core.accounts.models import Account
from core.corrections.amendable import Amendable, not_amendable
from core.corrections.strike_terms import May
from incidents.base import roles
from incidents.base.attachments.models import Attachment
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.incident.models import Perimeter
from incidents.base.log.models import LogEntry
from incidents.base.restriction.models import NamedAccount


def is_author(may: May, account: Account, entry: LogEntry) -> bool:
    return entry.author_id == account.id and may(roles.LOG, entry)


Amendable(LogEntry, by=[roles.EDIT], also_by=is_author, fields=["text"], times=["occurred_at"])
Amendable(Attachment, by=[roles.EDIT], fields=["title"])
Amendable(Perimeter, by=[roles.EDIT, roles.CORRECT], times=["observed_at"])

not_amendable(
    EmergencyAccess, NamedAccount, because="It gives access. End it, and add the right one."
)

copies_signer_name(LogEntry, "author_name")
