from core.access.models import Badge, Grant
from core.accounts.models import Account, Token
from core.api.models import StoredReply
from core.deadlines.models import Deadline
from core.imports.models import Import
from core.journal.models import Checkpoint, Counter, Event
from core.outbox.models import Delivery
from core.rules.models import Advisory

__all__ = [
    "Account",
    "Advisory",
    "Badge",
    "Checkpoint",
    "Counter",
    "Deadline",
    "Delivery",
    "Event",
    "Grant",
    "Import",
    "StoredReply",
    "Token",
]
