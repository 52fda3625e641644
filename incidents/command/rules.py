from agencies.directory.models import Agency, Authority
from agencies.jurisdictions.queries import lineage
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings, advisory
from core.rules.catalogue import refusal
from incidents.command.decisions import names
from incidents.command.models import Commander
from incidents.command.queries import commanders_of
from incidents.liaison.models import Participation
from incidents.liaison.queries import jurisdictional_agencies
from incidents.register.models import Incident


@refusal("Once established, an incident has exactly one command until it is terminated.")
def one_command(incident: Incident, *, leaving: Commander | None = None) -> Problem | None:
    commanders = list(commanders_of(incident))
    if leaving is None and commanders:
        return Conflict(
            f"Command of {incident} is held by {names(commanders)}.",
            next_step="Report to command, or have them add you to a unified command.",
        )
    if commanders == [leaving]:
        return Conflict(
            f"{leaving} is the only commander, and command may not lapse.",
            next_step="Add the next commander first, or close the incident.",
        )
    return None


@refusal(
    "A unified command has one member for each agency with jurisdictional or functional "
    "responsibility; other agencies send representatives."
)
def not_jurisdictional(incident: Incident, joining: Agency) -> Problem | None:
    commanders = list(commanders_of(incident))
    for commander in commanders:
        if commander.agency_id == joining.id:
            return Conflict(f"{commander} is already in command for {joining}.", field="person")
    places = {above for each in incident.jurisdictions.all() for above in lineage(each)}
    responsible = {agency.id for agency in jurisdictional_agencies(incident)}.union(
        Authority.objects.current().filter(jurisdiction__in=places).values_list("agency", flat=True)
    )
    if joining.id in responsible:
        return None
    return Conflict(
        f"{joining} has no authority where {incident} is.",
        field="person",
        next_step="Check in a representative, or have command mark the agency as jurisdictional.",
    )


@advisory(
    "Several agencies have jurisdiction, or the incident crosses jurisdictions, under a single "
    "commander.",
    within=Incident,
    following=[Incident, Commander, Participation],
)
def unified_command_needed(incident: Incident) -> Findings:
    if commanders_of(incident).count() != 1:
        return
    agencies = sorted(map(str, jurisdictional_agencies(incident)))
    places = sorted(map(str, incident.jurisdictions.all()))
    if len(agencies) > 1:
        yield Finding(incident, f"{' and '.join(agencies)} have jurisdiction. Consider unifying.")
    elif len(places) > 1:
        yield Finding(incident, f"{incident} is in {' and '.join(places)}. Consider unifying.")
