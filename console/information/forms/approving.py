from console.forms.catalogue import Form
from console.forms.fields import Field
from console.frame.rights import Rights
from console.incident.forms.command import AGREEMENT, DISAGREEMENT, WHOSE, version_read
from incidents import roles
from incidents.command.models import Commander
from incidents.register.models import Incident
from mac.releases.access import APPROVE, DRAFT
from mac.releases.models import ApprovalDelegation, Release, RestrictedTopic

READ_FIRST = "information/preview.html"


def is_own_seat(rights: Rights, record: Commander | ApprovalDelegation) -> bool:
    commander = record if isinstance(record, Commander) else record.commander
    return commander.person_id == rights.viewer.account.person_id


Form(
    "submit-release",
    "Ask for approval: {record}",
    calls="releases/submit",
    about=Release,
    offered_to=DRAFT,
    fixed=version_read,
    button="Ask for approval",
)
Form(
    "approve-release",
    "Approve this wording",
    calls="releases/approve",
    about=Release,
    offered_to=APPROVE,
    preview=READ_FIRST,
    fields=AGREEMENT,
    fixed=version_read,
    button="Approve",
)
Form(
    "return-release",
    "Ask for changes",
    calls="releases/request-changes",
    about=Release,
    offered_to=APPROVE,
    preview=READ_FIRST,
    fields=DISAGREEMENT,
    fixed=version_read,
    button="Ask for changes",
)
Form(
    "clear-topics",
    "Clear restricted topics",
    calls="releases/clear-topics",
    about=Release,
    offered_to=roles.DECIDE,
    preview=READ_FIRST,
    fields=[
        Field(
            "topics",
            "This version may mention",
            control="choices",
            options=lambda viewer, release: [(each, each) for each in release.uncleared],
        ),
        WHOSE,
    ],
    fixed=version_read,
    button="Clear the topics",
)
Form(
    "restrict-topic",
    "Restrict a topic at {record}",
    calls="restricted-topics",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    intro="A release that mentions this topic needs separate clearance from command.",
    fields=[
        Field("name", "Topic"),
        Field("words", "Words or names to watch for", "One per line."),
    ],
    button="Restrict a topic",
)
Form(
    "lift-topic",
    "No longer restricted: {record}",
    calls="restricted-topics/end",
    about=RestrictedTopic,
    offered_to=roles.DECIDE,
    intro="Releases can then mention this topic with only the usual approval.",
    button="Lift the restriction",
)
Form(
    "delegate-approval",
    "Who approves releases for {record}",
    calls="approval-delegations",
    about=Commander,
    offered_to=is_own_seat,
    intro="The delegation takes effect once every commander names the same person.",
    fields=[Field("person", lookup="people")],
    button="Delegate my approval",
)
Form(
    "take-back-approval",
    "End: {record}",
    calls="approval-delegations/end",
    about=ApprovalDelegation,
    offered_to=is_own_seat,
    button="End the delegation",
)
