from django.db.models import QuerySet

from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.decisions import commanders_yet_to_agree
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.objectives.models import ObjectiveSet


def current_objectives(incident: Incident) -> QuerySet[ObjectiveSet]:
    """Return the objectives in effect and the proposed objectives, if they exist."""
    sets = ObjectiveSet.objects.filter(incident=incident).order_by("version")
    return sets.exclude(status=ObjectiveSet.Status.SUPERSEDED)


def latest_version(incident: Incident) -> int:
    latest = current_objectives(incident).last()
    return latest.version if latest else 0


def yet_to_concur(objective_set: ObjectiveSet) -> list[Commander]:
    commanders = commanders_of(objective_set.incident)
    return commanders_yet_to_agree(commanders, objective_set.concurrences.all())
