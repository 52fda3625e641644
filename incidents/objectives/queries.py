from django.db.models import QuerySet

from incidents.command.decisions import still_to_agree
from incidents.command.models import Commander
from incidents.command.queries import commanders_of
from incidents.objectives.models import ObjectiveSet
from incidents.register.models import Incident


def standing_objectives(incident: Incident) -> QuerySet[ObjectiveSet]:
    """Return the objectives in effect and the proposed objectives, if they exist."""
    sets = ObjectiveSet.objects.filter(incident=incident).order_by("version")
    return sets.exclude(status=ObjectiveSet.Status.SUPERSEDED)


def latest_version(incident: Incident) -> int:
    latest = standing_objectives(incident).last()
    return latest.version if latest else 0


def yet_to_concur(objective_set: ObjectiveSet) -> list[Commander]:
    commanders = commanders_of(objective_set.incident)
    return still_to_agree(commanders, objective_set.concurrences.all())
