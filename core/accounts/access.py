from core.access.grants import Access, Holds, confers_access
from core.access.roles import account_holder, role
from core.accounts.models import Account

MANAGE_CREDENTIALS = "manage_credentials"

OWNER = role("account_owner", MANAGE_CREDENTIALS)


@confers_access(Account, following=[Account])
def owner(account: Account) -> Access:
    yield Holds(account_holder(account.id), OWNER)
