from uuid import UUID

from console.forms.catalog import Form, administrators
from console.forms.fields import Field
from core.access.policy import Viewer
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account, Token
from incidents.base.incident.models import Incident
from mac.information.webhooks.models import Webhook

NEW_PASSWORD = Field("password", "New password", "At least 10 characters.", control="password")
REVOKE_CREDENTIALS = Field(
    "revoke_credentials",
    "Also revoke tokens, links and webhooks",
    "Choose this if someone else may have used the account. Programs that use them will stop.",
)
DETAILS = [
    Field("name"),
    Field("email"),
    Field(
        "person",
        "Person on a roster",
        "The account gets the access of this person's positions.",
        lookup="people",
    ),
    Field("is_admin", "Administrator of this MACS server"),
]


def _open_incidents(viewer: Viewer, account: Account) -> list[tuple[UUID, str]]:
    incidents = viewer.visible(Incident.objects.filter(closed_at=None)).order_by("name")
    return [(each.id, f"{each.marked_name}, {each.number}") for each in incidents]


Form(
    "create-account",
    "Add an account",
    calls="accounts",
    offered_to=administrators,
    intro="To add a person, it is easier to send an invitation from their agency's page.",
    fields=[
        Field("username"),
        Field(
            "password",
            help="An account with no password can use only API tokens.",
            control="password",
        ),
        *DETAILS,
    ],
    button="Add an account",
    then="/accounts/{id}/",
)
Form(
    "edit-account",
    "Edit {record}",
    calls="accounts/edit",
    about=Account,
    offered_to=administrators,
    fields=[
        *DETAILS,
        Field(
            "is_active",
            "Active: can sign in and use API tokens",
            "Turning this off ends their positions, and revokes their tokens, links and webhooks.",
        ),
    ],
    button="Save",
)
Form(
    "change-password",
    "Change your password",
    calls="accounts/set-password",
    about=Account,
    offered_to=lambda rights, account: account == rights.viewer.account,
    intro="You will be signed out of every browser.",
    fields=[
        Field("current_password", control="password", required=True),
        NEW_PASSWORD,
        REVOKE_CREDENTIALS,
    ],
    button="Change password",
    then="/accounts/login/",
)
Form(
    "set-password",
    "Set the password of {record}",
    calls="accounts/set-password",
    about=Account,
    offered_to=lambda rights, account: (
        administrators(rights, account) and account != rights.viewer.account
    ),
    intro="They will be signed out of every browser.",
    fields=[NEW_PASSWORD, REVOKE_CREDENTIALS],
    button="Set a password",
)
Form(
    "issue-token",
    "API token for {record}",
    calls="tokens",
    about=Account,
    offered_to=MANAGE_CREDENTIALS,
    intro=(
        "A program with this token can do everything that this account can, unless you limit it "
        "below."
    ),
    fields=[
        Field("name", "Program that will use it"),
        Field("is_read_only", "Read-only"),
        Field("incident", "Limit to one incident", options=_open_incidents, blank="No limit"),
        Field("expires_at", "Expires", "Leave blank for the default expiration.", is_extra=True),
    ],
    button="Issue a token",
    reveals="{secret}",
)
Form(
    "revoke-token",
    "Revoke {record}",
    calls="tokens/revoke",
    about=Token,
    offered_to=MANAGE_CREDENTIALS,
    intro="Any program that uses this token stops working immediately.",
    button="Revoke",
)
Form(
    "add-webhook",
    "Webhook for {record}",
    calls="webhooks",
    about=Account,
    offered_to=MANAGE_CREDENTIALS,
    intro=(
        "MACS posts the events that this account can see to the webhook. Its secret is shown "
        "only once."
    ),
    fields=[
        Field("name", "Receiving system"),
        Field("url", "URL"),
        Field(
            "event_types",
            help="One per line, such as check_in or emergency.started. Use * for all events.",
        ),
        Field("takes_exercises", "Also send exercise events, marked as exercises"),
    ],
    button="Add a webhook",
    reveals="{secret}",
)
Form(
    "retry-webhook",
    "{record}",
    calls="webhooks/retry",
    about=Webhook,
    offered_to=MANAGE_CREDENTIALS,
    button="Try again now",
)
Form(
    "end-webhook",
    "End: {record}",
    calls="webhooks/end",
    about=Webhook,
    offered_to=MANAGE_CREDENTIALS,
    intro="Events that are waiting to be delivered will not be sent.",
    button="End",
)
