from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import account_holder, role
from core.accounts.models import Account

MANAGE_CREDENTIALS = "manage_credentials"

OWNER = role("account_owner", MANAGE_CREDENTIALS)


@grants_access(Account, following=[Account])
def owner(account: Account) -> Access:
    yield RoleGrant(account_holder(account.id), OWNER)
