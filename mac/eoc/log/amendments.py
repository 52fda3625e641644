from agencies.people.signatures import copies_signer_name
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.corrections.amendable import Amendable, not_amendable
from core.corrections.strike_terms import May
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.staffing.access import WRITE_LOG


def is_author(may: May, account: Account, entry: EocLogEntry) -> bool:
    return entry.author_id == account.id and may(WRITE_LOG, entry)


Amendable(
    EocLogEntry,
    by=[MANAGE],
    also_by=is_author,
    fields=["text", "is_exercise"],
    times=["occurred_at"],
)
not_amendable(SignificantEvent, because="It follows its log entry. Amend that.")

copies_signer_name(EocLogEntry, "author_name")
copies_signer_name(SignificantEvent, "promoted_by")
