"""The rights (permissions) that apply in an incident, and the roles that grant them."""

from uuid import UUID

from agencies.people.access import APPOINT
from core.access.roles import ACKNOWLEDGE, RECORD_FOR_OTHERS, allow, badge, role
from core.records import Ref

# Starting a PAR, and answering for any crew.
ACCOUNT_FOR_CREWS = "account_for_crews"
ASSIGN_LEAD = "assign_lead"
CHANGE_COMMAND = "change_command"
CHECK_IN = "check_in"
CHECK_IN_OWN_UNITS = "check_in_own_units"
CLOSE = "close_incident"
# Closing a road, and reopening it. An EOC's staff have this in the EOC too.
CLOSE_ROADS = "close_roads"
# Amending what command could have amended, for those who had command when it ended.
CORRECT = "correct_the_record"
# Concurring and approving. The action also requires a commander or their named recorder.
DECIDE = "decide_for_command"
# Assigning and giving orders to any resource, and changing the tactical organization.
DIRECT = "direct_resources"
DRAFT_PLAN = "draft_the_plan"
EDIT = "edit_incident"
ESTABLISH_COMMAND = "establish_command"
HANDLE_CLAIMS = "handle_claims"
# Being alerted to the incident's emergencies on any page.
RECEIVE_EMERGENCY_ALERTS = "heed_emergencies"
RECORD_COSTS = "keep_costs"
LIAISE = "check_in_agencies"
LOG = "write_in_the_log"
# Held by the staff of an area command or an EOC, who support an incident and never direct it.
OVERSEE = "oversee"
PLAN = "plan"
PROPOSE_OBJECTIVES = "propose_objectives"
RELEASE_RESOURCES = "release_resources"
REOPEN = "reopen_incident"
# Reporting from the scene: an emergency, a hazard, a patient or the status of one's own crew.
REPORT = "report_from_the_scene"
REQUEST = "request_resources"
RESTRICT = "restrict_incident"
# Putting objectives in effect without the concurrence of a commander who acts under one's
# delegation of authority.
SET_OBJECTIVES = "set_objectives"
STOP_WORK = "stop_work"
# Directing the resources in one's own part of the organization.
SUPERVISE = "supervise"
# Setting up facilities and radio channels.
SUPPORT = "provide_support"
VIEW_COSTS = "view_costs"

# In an area command or an EOC: asking agencies to fill the requests that it handles.
FIND_RESOURCES = "find_resources"

PARTICIPANT = role("participant", LOG, REPORT, CLOSE_ROADS, CHECK_IN_OWN_UNITS, ESTABLISH_COMMAND)
# The role of the lead agency's members while nobody has command.
FIRST_RESPONDER = role("first_responder", EDIT, CLOSE, CHECK_IN, REOPEN, extends=PARTICIPANT)
# The role of those who had command when it ended, until someone has command again. If a mayday
# reopens the incident, they can account for crews and evacuate at once.
LAST_COMMANDER = role(
    "last_commander", REOPEN, CORRECT, ACCOUNT_FOR_CREWS, STOP_WORK, extends=PARTICIPANT
)

RESPONDER = role("responder", extends=PARTICIPANT)
# For crews at a restricted incident. They cannot check anyone in, because that would let the person
# see the incident.
CREW = role("crew", LOG, REPORT, CLOSE_ROADS)
STAFF = role("staff", ACKNOWLEDGE, extends=PARTICIPANT)
LIAISON_OFFICER = role("liaison_officer", LIAISE, CHECK_IN, RECORD_FOR_OTHERS, extends=STAFF)
INFORMATION_OFFICER = role("information_officer", extends=STAFF)
ACCOUNTABILITY_OFFICER = role("accountability_officer", ACCOUNT_FOR_CREWS, extends=STAFF)
SAFETY_OFFICER = role("safety_officer", DRAFT_PLAN, STOP_WORK, extends=ACCOUNTABILITY_OFFICER)
RESOURCE_CHIEF = role("resource_chief", CHECK_IN, DRAFT_PLAN, extends=STAFF)
SUPERVISOR = role("supervisor", SUPERVISE, extends=RESOURCE_CHIEF)
OPERATIONS_CHIEF = role(
    "operations_chief", DIRECT, ACCOUNT_FOR_CREWS, REQUEST, SUPPORT, extends=SUPERVISOR
)
LOGISTICS_CHIEF = role("logistics_chief", REQUEST, SUPPORT, extends=SUPERVISOR)
SITUATION_LEADER = role("situation_leader", EDIT, extends=STAFF)
DEMOBILIZATION_LEADER = role("demobilization_leader", PLAN, extends=STAFF)
PLANNING_CHIEF = role(
    "planning_chief", PLAN, PROPOSE_OBJECTIVES, EDIT, REQUEST, extends=RESOURCE_CHIEF
)

MEDICAL_LEADER = role("medical_leader", DRAFT_PLAN, extends=STAFF)
COST_RECORDER = role("cost_keeper", RECORD_COSTS, VIEW_COSTS, extends=STAFF)
FINANCE_CHIEF = role("finance_chief", HANDLE_CLAIMS, extends=COST_RECORDER)
COST_APPROVER = role("paymaster", HANDLE_CLAIMS, RECORD_COSTS, VIEW_COSTS)

# For a dispatcher or an aide who keeps the records for command.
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
    *OPERATIONS_CHIEF.rights,
    *COST_RECORDER.rights,
    STOP_WORK,
    extends=PLANNING_CHIEF,
)
COMMANDER = role("commander", DECIDE, HANDLE_CLAIMS, extends=DISPATCHER)
RECORDER = role("recorder", DECIDE, RECORD_FOR_OTHERS, LOG)
ADMINISTRATOR = role("administrator", REOPEN, extends=DISPATCHER)
# For someone who keeps the record of a restricted incident.
CUSTODIAN = role("custodian", REOPEN, extends=DISPATCHER)

OVERSEER = role("overseer", OVERSEE, LOG, CLOSE_ROADS, ACKNOWLEDGE)
COORDINATOR = role("coordinator", ASSIGN_LEAD, extends=OVERSEER)
# For an EOC's liaison officer, who works the desk of any incident in its area.
STANDING_LIAISON = role("standing_liaison_officer", LIAISE, CHECK_IN, LOG, REPORT, ACKNOWLEDGE)
# For someone who can read the incident but does not participate in it.
OBSERVER = role("onlooker")

# These apply to one request that has no incident: for whoever made it, and for the EOC it went to.
REQUESTER = role("requester", REQUEST, ACKNOWLEDGE)
REQUEST_KEEPER = role("request_keeper", RECORD_FOR_OTHERS, extends=REQUESTER)

# Emergencies alert the people who are on scene or keeping the incident's records. They do not alert
# a whole agency, or MACS administrators.
allow(
    RECEIVE_EMERGENCY_ALERTS,
    CREW,
    RESPONDER,
    STAFF,
    LIAISON_OFFICER,
    INFORMATION_OFFICER,
    ACCOUNTABILITY_OFFICER,
    SAFETY_OFFICER,
    RESOURCE_CHIEF,
    SUPERVISOR,
    OPERATIONS_CHIEF,
    LOGISTICS_CHIEF,
    SITUATION_LEADER,
    DEMOBILIZATION_LEADER,
    PLANNING_CHIEF,
    MEDICAL_LEADER,
    COST_RECORDER,
    FINANCE_CHIEF,
    DISPATCHER,
    COMMANDER,
    LAST_COMMANDER,
    CUSTODIAN,
)


def watcher_badge(jurisdiction_id: UUID) -> str:
    """Return the badge that an EOC gives its staff for each of its jurisdictions."""
    return badge(Ref("jurisdiction", jurisdiction_id), "watch")


def liaison_badge(jurisdiction_id: UUID) -> str:
    """Return the badge that an EOC gives its liaison officers for each of its jurisdictions."""
    return badge(Ref("jurisdiction", jurisdiction_id), "liaise")


def staff_badge(centre: Ref) -> str:
    """Return the badge for the staff of an area command or an EOC."""
    return badge(centre, "staff")


def member_badge(eoc: Ref) -> str:
    """Return the badge for everyone who has a role at an EOC or is in its MAC group."""
    return badge(eoc, "member")


def commander_badge(incident_id: UUID) -> str:
    return badge(Ref("incident", incident_id), "commander")
