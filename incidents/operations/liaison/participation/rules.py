from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings, advisory
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import unrepresented
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed


@advisory(
    "An assisting or cooperating agency has no representative with decision-making authority.",
    code="no_representative",
    within=Incident,
    following=[Incident, Participation, Representative, CheckIn],
)
def no_representative(incident: Incident) -> Findings:
    if incident.is_open:
        for participation in fetch(unrepresented, incident):
            message = f"{participation} has no representative with decision-making authority."
            yield Finding(participation, message)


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
