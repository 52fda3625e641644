"""The rights that exist in an incident, and the roles that carry them."""

from uuid import UUID

from agencies.people.access import APPOINT
from core.access.roles import ACKNOWLEDGE, RECORD_FOR_OTHERS, badge, role
from core.records import Ref

ASSIGN_LEAD = "assign_lead"
CHANGE_COMMAND = "change_command"
CHECK_IN = "check_in"
CHECK_IN_OWN_UNITS = "check_in_own_units"
CLOSE = "close_incident"
# Concurring and approving. The action also insists on a commander or their named recorder.
DECIDE = "decide_for_command"
EDIT = "edit_incident"
ESTABLISH_COMMAND = "establish_command"
LIAISE = "check_in_agencies"
LOG = "write_in_the_log"
PLAN = "plan"
PROPOSE_OBJECTIVES = "propose_objectives"
RELEASE_RESOURCES = "release_resources"
REOPEN = "reopen_incident"
RESTRICT = "restrict_incident"

PARTICIPANT = role("participant", LOG, CHECK_IN_OWN_UNITS, ESTABLISH_COMMAND, REOPEN)
# The lead agency's members, for as long as nobody has command.
FIRST_RESPONDER = role("first_responder", EDIT, CLOSE, CHECK_IN, extends=PARTICIPANT)

STAFF = role("staff", ACKNOWLEDGE, extends=PARTICIPANT)
LIAISON_OFFICER = role("liaison_officer", LIAISE, CHECK_IN, RECORD_FOR_OTHERS, extends=STAFF)
INFORMATION_OFFICER = role("information_officer", extends=STAFF)
RESOURCE_CHIEF = role("resource_chief", CHECK_IN, extends=STAFF)
PLANNING_CHIEF = role("planning_chief", PLAN, PROPOSE_OBJECTIVES, EDIT, extends=RESOURCE_CHIEF)

# Whoever keeps the record for command: a dispatcher or an aide.
DISPATCHER = role(
    "dispatcher",
    APPOINT,
    ASSIGN_LEAD,
    CHANGE_COMMAND,
    CLOSE,
    LIAISE,
    RECORD_FOR_OTHERS,
    RELEASE_RESOURCES,
    RESTRICT,
    extends=PLANNING_CHIEF,
)
COMMANDER = role("commander", DECIDE, extends=DISPATCHER)
RECORDER = role("recorder", DECIDE, RECORD_FOR_OTHERS, LOG)
ADMINISTRATOR = role("administrator", extends=DISPATCHER)

# EOC staff, who support an incident and never direct it.
COORDINATOR = role("coordinator", LOG, ACKNOWLEDGE, ASSIGN_LEAD)


def watchers_of(jurisdiction_id: UUID) -> str:
    """The badge that an EOC gives its staff for each of its jurisdictions."""
    return badge(Ref("jurisdiction", jurisdiction_id), "watch")


def commanders_of(incident_id: UUID) -> str:
    return badge(Ref("incident", incident_id), "commander")
