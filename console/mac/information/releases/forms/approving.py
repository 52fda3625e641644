from console.forms.catalog import Form
from console.forms.fields import Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.command import (
    AGREEMENT,
    DISAGREEMENT,
    ON_BEHALF_OF,
    version_read,
)
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from mac.information.authority.duties import find_to_decide
from mac.information.authority.queries import places_to_decide
from mac.information.releases.access import APPROVE
from mac.information.releases.actions.drafting import right_to_handle
from mac.information.releases.models import ApprovalDelegation, Release, RestrictedTopic

READ_FIRST = "information/preview.html"


def is_that_commander(rights: Rights, record: Commander | ApprovalDelegation) -> bool:
    commander = record if isinstance(record, Commander) else record.commander
    return commander.person_id == rights.viewer.account.person_id


def handles(rights: Rights, release: Release) -> bool:
    return rights.may(right_to_handle(release), release)


def decides_for_eoc(rights: Rights, release: Release) -> bool:
    return bool(places_to_decide(rights.viewer, release))


Form(
    "submit-release",
    "Ask for approval: {record}",
    calls="releases/submit",
    about=Release,
    offered_to=handles,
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
    "approve-for-eoc",
    "Approve this wording for your EOC's area",
    calls="releases/approve",
    about=Release,
    finds=find_to_decide,
    offered_to=decides_for_eoc,
    intro="No commander of this incident has authority in all of the area, so it needs yours.",
    preview=READ_FIRST,
    fields=[Field("comment")],
    fixed=version_read,
    button="Approve for the EOC",
)
Form(
    "return-for-eoc",
    "Ask for changes for your EOC's area",
    calls="releases/request-changes",
    about=Release,
    finds=find_to_decide,
    offered_to=decides_for_eoc,
    preview=READ_FIRST,
    fields=[Field("comment", "What must change")],
    fixed=version_read,
    button="Return for the EOC",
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
        ON_BEHALF_OF,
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
    offered_to=is_that_commander,
    intro="The delegation takes effect once every commander names the same person.",
    fields=[Field("person", lookup="people")],
    button="Delegate my approval",
)
Form(
    "take-back-approval",
    "End: {record}",
    calls="approval-delegations/end",
    about=ApprovalDelegation,
    offered_to=is_that_commander,
    button="End the delegation",
)
