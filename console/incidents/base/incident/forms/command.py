from dataclasses import replace
from typing import Any

from django.utils.text import capfirst

from agencies.people.access import DISPATCH
from console.forms.catalog import Form
from console.forms.fields import ACCOUNT, HAPPENED_AT, PERSON, REASON, Field
from console.frame.rights import Rights
from core.access.actor import Actor
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base import roles
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.commanders.queries import commanders_represented_by, may_return
from incidents.operations.command.commanders.recording import is_dispatching
from incidents.operations.command.objectives.models import ObjectiveSet, Priority
from incidents.operations.command.objectives.queries import current_objectives, latest_version

COMMAND_POST = Field("post", "Command post", control="place")
RADIO_NAME = Field("radio_name", help="Defaults to the incident's name followed by Command.")
UNIT = Field("unit", "Own unit", "Enter it to check it in too.", is_narrow=True)


def modes(viewer: Viewer, record: Incident | Command) -> list[tuple[object, str]]:
    incident = record if isinstance(record, Incident) else record.incident
    return [(mode, capfirst(mode)) for mode in incident.procedure.modes]


MODE = Field("mode", options=modes, blank="Not stated", is_narrow=True)


def whose_decision(viewer: Viewer, proposal: IncidentRecord) -> list[tuple[object, str]]:
    """There are no options unless the viewer is a commander's recorder."""
    spoken_for = commanders_represented_by(viewer.account).filter(incident=proposal.incident_id)
    options: list[tuple[object, str]] = [
        ("", "My own")
        if each.person_id == viewer.account.person_id
        else (each.person_id, f"{each}, given to me verbally")
        for each in spoken_for
    ]
    return sorted(options, key=lambda o: o[0] != "") if any(value for value, _ in options) else []


def version_read(proposal: Any) -> dict[str, int]:
    return {"version": proposal.version}


ON_BEHALF_OF = Field("on_behalf_of", "Whose decision", options=whose_decision)
AGREEMENT = [ON_BEHALF_OF, Field("comment", control="textarea", is_extra=True)]
DISAGREEMENT = [ON_BEHALF_OF, Field("comment", "What must change", control="textarea")]


def may_take_command(rights: Rights, incident: Incident) -> bool:
    account = rights.viewer.account
    may_establish = bool(account.person_id) and rights.may(roles.ESTABLISH_COMMAND, incident)
    return may_establish and not is_dispatching(Actor(account), incident)


def may_record_command(rights: Rights, incident: Incident) -> bool:
    return all(rights.may(each, incident) for each in [roles.ESTABLISH_COMMAND, RECORD_FOR_OTHERS])


def self_or_own_dispatcher(rights: Rights, commander: Commander) -> bool:
    is_self = commander.person_id == rights.viewer.account.person_id
    speaks_for_them = is_self or rights.may(DISPATCH, commander.agency)
    return speaks_for_them and rights.may(roles.CHANGE_COMMAND, commander)


def may_name_recorder(rights: Rights, commander: Commander) -> bool:
    account = getattr(commander.person, "account", rights.viewer.account)
    return account == rights.viewer.account and rights.may(roles.CHANGE_COMMAND, commander)


def latest_objectives(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    latest = current_objectives(incident).last()
    objectives = latest.objectives if latest else []

    def lines(priority: str) -> str:
        texts = [each["text"] for each in objectives if (each["priority"] or "") == priority]
        return "\n".join(" ".join(text.split()) for text in texts)

    groups = [*Priority.choices, ("", "Other")]
    return {"objectives": [(priority, label, lines(priority)) for priority, label in groups]}


Form(
    "take-command",
    "Take command of {record}",
    calls="incidents/establish-command",
    about=Incident,
    offered_to=may_take_command,
    fields=[UNIT, MODE, COMMAND_POST, RADIO_NAME, HAPPENED_AT],
    button="Take command",
)
Form(
    "record-command",
    "Who has command of {record}?",
    calls="incidents/establish-command",
    about=Incident,
    offered_to=may_record_command,
    fields=[*PERSON, UNIT, MODE, COMMAND_POST, RADIO_NAME, HAPPENED_AT],
    button="Record who has command",
)
Form(
    "move-command-post",
    "Command post and mode of {record}",
    calls="commands/edit",
    about=Command,
    offered_to=roles.CHANGE_COMMAND,
    fields=[COMMAND_POST, MODE, Field("is_life_hazard", "A life is at risk inside")],
    button="Save",
)
Form(
    "correct-command-name",
    "Correct the name of {record}",
    calls="commands/correct-name",
    about=Command,
    offered_to=roles.CHANGE_COMMAND,
    intro=(
        "Use this only for a name that was recorded incorrectly. The name used on the radio does "
        "not change."
    ),
    fields=[Field("radio_name"), REASON],
    replaces=["radio_name"],
    button="Correct the name",
)
Form(
    "join-command",
    "Add a commander to {record}",
    calls="commanders",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    intro=(
        "Add one commander for each agency with jurisdiction. Objectives and releases then need "
        "approval from all of them."
    ),
    fields=[*PERSON, HAPPENED_AT],
    button="Add a commander",
)
Form(
    "leave-command",
    "{record} leaves command",
    calls="commanders/leave",
    about=Commander,
    offered_to=self_or_own_dispatcher,
    fields=[REASON],
    button="Leave command",
    is_destructive=True,
)
Form(
    "record-departure",
    "{record} has gone",
    calls="commanders/leave",
    about=Commander,
    offered_to=lambda rights, commander: (
        rights.may(roles.CHANGE_COMMAND, commander)
        and not self_or_own_dispatcher(rights, commander)
    ),
    intro=(
        "Use this only when the commander has left or cannot be reached. Their approval is no "
        "longer needed, but anything that they refused stays unapproved."
    ),
    fields=[replace(REASON, required=True)],
    fixed=lambda commander: {"is_unreachable": True},
    button="Record as gone",
    is_destructive=True,
)
Form(
    "return-to-command",
    "Return to the command of {record}",
    calls="commanders",
    about=Incident,
    offered_to=lambda rights, incident: may_return(incident, rights.viewer.account.person_id),
    button="Return to command",
)
Form(
    "name-recorder",
    "Name a recorder for {record}",
    calls="recorders",
    about=Commander,
    offered_to=may_name_recorder,
    intro="A recorder can enter this commander's verbal approvals.",
    fields=[ACCOUNT],
    button="Name a recorder",
)
Form(
    "dismiss-recorder",
    "Dismiss {record} as recorder",
    calls="recorders/end",
    about=Recorder,
    offered_to=roles.CHANGE_COMMAND,
    fields=[REASON],
    button="Dismiss",
    is_destructive=True,
)
Form(
    "propose-objectives",
    "Objectives for {record}",
    calls="objective-sets",
    about=Incident,
    offered_to=roles.PROPOSE_OBJECTIVES,
    intro="Enter one objective per line. They take effect when every commander has concurred.",
    fields=[Field("objectives", control="objectives")],
    latest="incident/latest_objectives.html",
    fixed=lambda incident: {"based_on": latest_version(incident)},
    initial=latest_objectives,
    button="Propose objectives",
)
Form(
    "concur",
    "Concur: {record}",
    calls="objective-sets/concur",
    about=ObjectiveSet,
    offered_to=roles.DECIDE,
    preview="incident/objectives_preview.html",
    fields=AGREEMENT,
    fixed=version_read,
    button="Concur",
)
Form(
    "dissent",
    "Dissent: {record}",
    calls="objective-sets/dissent",
    about=ObjectiveSet,
    offered_to=roles.DECIDE,
    preview="incident/objectives_preview.html",
    fields=DISAGREEMENT,
    fixed=version_read,
    button="Dissent",
)
Form(
    "adopt-objectives",
    "Put in effect: {record}",
    calls="objective-sets/adopt",
    about=ObjectiveSet,
    offered_to=roles.PROPOSE_OBJECTIVES,
    button="Put in effect",
)
