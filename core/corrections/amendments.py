"""The core layer's own records, none of which is amended."""

from core.accounts.models import Account, Token
from core.corrections.amendable import not_amendable
from core.deadlines.models import Deadline
from core.imports.models import Import
from core.rules.models import Advisory

not_amendable(Account, because="Edit the account, which has its own safeguards.")
not_amendable(Token, because="A credential never changes. Revoke it, and issue another.")
not_amendable(Advisory, Deadline, because="MACS derives it. Amend the record that it is about.")
not_amendable(Import, because="It reports what was imported. Amend the imported records.")
