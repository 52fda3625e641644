from uuid import UUID

from console.forms.catalogue import Form, administrators
from console.forms.fields import Field
from core.access.policy import Viewer
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account, Token
from incidents.register.models import Incident
from mac.webhooks.models import Webhook

NEW_PASSWORD = Field("password", "New password", "At least 10 characters.", control="password")
DETAILS = [
    Field("name"),
    Field("email"),
    Field("person", "Person on a roster", "Their positions become its own.", lookup="people"),
    Field("is_admin", "Administers the whole installation"),
]


def _open_incidents(viewer: Viewer, account: Account) -> list[tuple[UUID, str]]:
    incidents = viewer.visible(Incident.objects.filter(closed_at=None)).order_by("name")
    return [(each.id, f"{each.marked_name}, {each.number}") for each in incidents]


Form(
    "create-account",
    "Add an account",
    calls="accounts",
    offered_to=administrators,
    intro="For a person, an invitation from their agency's page is easier.",
    fields=[
        Field("username"),
        Field("password", help="With none, it can use only tokens.", control="password"),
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
    fields=[*DETAILS, Field("is_active", "May sign in and use its tokens")],
    button="Save",
)
Form(
    "change-password",
    "Change your password",
    calls="accounts/set-password",
    about=Account,
    offered_to=lambda rights, account: account == rights.viewer.account,
    intro="You will be signed out of every browser.",
    fields=[Field("current_password", control="password", required=True), NEW_PASSWORD],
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
    fields=[NEW_PASSWORD],
    button="Set a password",
)
Form(
    "issue-token",
    "API token for {record}",
    calls="tokens",
    about=Account,
    offered_to=MANAGE_CREDENTIALS,
    intro="Unless you limit it, a program that has it can do all that this account can.",
    fields=[
        Field("name", "What will use it"),
        Field("is_read_only", "It only reads"),
        Field("incident", "It reaches only", options=_open_incidents, blank="Everything"),
        Field("expires_at", "Works until", "Leave it empty for the usual life.", is_extra=True),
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
    intro="Whatever uses it stops working at once.",
    button="Revoke",
)
Form(
    "add-webhook",
    "Webhook for {record}",
    calls="webhooks",
    about=Account,
    offered_to=MANAGE_CREDENTIALS,
    intro="Events that this account may see are posted to it. Its secret is shown only once.",
    fields=[
        Field("name", "What receives it"),
        Field("url", "Address"),
        Field(
            "event_types", help="One on each line, such as check_in or emergency.started; * is all."
        ),
        Field("takes_exercises", "Send it exercises too, marked as such"),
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
    intro="What is waiting is not sent.",
    button="End",
)
