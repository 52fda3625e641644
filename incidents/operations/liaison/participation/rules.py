from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.rules.catalog import refusal
from core.times import local_text
from incidents.base.incident.models import Incident
from incidents.operations.board.rule_decorators import shared_board
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import representatives_at, unrepresented
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed


@advisory(
    "An assisting or cooperating agency has no representative with decision-making authority. An "
    "assisting agency with a single unit needs one only if there is a liaison officer.",
    code="no_representative",
    within=Incident,
    following=[Incident, Participation, Representative, CheckIn, Appointment, Command, Commander],
)
def no_representative(incident: Incident) -> Findings:
    if incident.is_open and not shared_board(incident).is_routine:
        for participation in fetch(unrepresented, incident):
            message = f"{participation} has no representative with decision-making authority."
            yield Finding(participation, message)


@clock(
    "A representative's relief time has passed, and they have not been relieved.",
    code="relief_due",
    within=Incident,
    following=[Representative],
)
def relief_due(incident: Incident) -> Findings:
    for each in fetch(lambda i: representatives_at(i).select_related("agency"), incident):
        if each.relief_due_at:
            who, when = f"{each} of {each.agency}", each.relief_due_at
            message = f"{who} was due to be relieved {local_text(when, incident.time_zone)}."
            yield Finding(each, message, Due(when, f"{who} is due to be relieved"))


@refusal(
    "An agency cannot be released while it is the lead agency, shares command or has resources "
    "on scene.",
    code="agency_still_committed",
)
def require_agency_uncommitted(participation: Participation) -> Problem | None:
    incident, agency = participation.incident, participation.agency
    if incident.agency_id == agency.id:
        return Conflict(
            f"{agency} is the lead agency.", next_step="Assign another lead agency first."
        )
    if commander := commanders_of(incident).filter(agency=agency).first():
        return Conflict(
            f"{commander} is in command for {agency}.", next_step="They must leave command first."
        )
    if unit := committed(incident).filter(agency=agency).first():
        return Conflict(
            f"{unit} has not been released.", next_step="Release the agency's units first."
        )
    return None
