from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows_within
from incidents.command.models import Commander
from incidents.objectives.models import Concurrence
from incidents.objectives.queries import standing_objectives, yet_to_concur
from incidents.register.models import Incident


@follows_within(Incident, Commander, Concurrence)
def recount_concurrence(incident: Incident) -> None:
    for objective_set in standing_objectives(incident):
        awaiting = [str(commander.id) for commander in yet_to_concur(objective_set)]
        writing.amend(MACS, objective_set, {"awaiting": awaiting})
