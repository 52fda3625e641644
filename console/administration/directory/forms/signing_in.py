from agencies.directory.models import Agency
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from console.forms.catalog import Form, administrators
from console.forms.fields import NAME, REASON, Field
from core.access.roles import MANAGE
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account

SECRET = Field("client_secret", control="password")

Form(
    "add-identity-provider",
    "Single sign-on for {record}",
    calls="identity-providers",
    about=Agency,
    offered_to=administrators,
    intro=(
        "Each member then links their own account from their account page. This does not create "
        "any accounts."
    ),
    fields=[
        NAME,
        Field("issuer", help="The provider's URL, starting with https://."),
        Field("client_id"),
        SECRET,
    ],
    button="Add a provider",
)
Form(
    "replace-client-secret",
    "New secret for {record}",
    calls="identity-providers/replace-secret",
    about=IdentityProvider,
    offered_to=MANAGE,
    fields=[SECRET],
    button="Replace the secret",
)
Form(
    "end-identity-provider",
    "Stop signing in through {record}",
    calls="identity-providers/end",
    about=IdentityProvider,
    offered_to=MANAGE,
    intro="The agency's members will need to sign in with their passwords.",
    button="Stop using it",
)
Form(
    "unlink-identity",
    "{record}",
    calls="linked-identities/end",
    about=LinkedIdentity,
    offered_to=MANAGE_CREDENTIALS,
    intro="This identity will no longer be able to sign in to this account.",
    button="Unlink",
)
Form(
    "reset-second-factor",
    "Reset two-factor authentication for {record}",
    calls="accounts/reset-second-factor",
    about=Account,
    offered_to=administrators,
    intro=(
        "Verify the identity of the person asking. After the reset, their password alone is "
        "enough to sign in."
    ),
    fields=[REASON],
    button="Reset",
)
