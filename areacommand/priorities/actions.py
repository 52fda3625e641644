from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from areacommand.centers.access import SET_PRIORITIES
from areacommand.centers.models import Center, Ranked
from areacommand.priorities.models import Ranking
from areacommand.priorities.scoring import Score, score_incidents
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Invalid
from core.records import Tenure
from incidents.base.incident.models import Incident

C = TypeVar("C", bound=Center)


@action
def set_priorities(
    *, actor: Actor, centre: Center, incidents: Sequence[Incident] = (), reason: str = ""
) -> Ranking:
    """Rank incidents, most urgent first. Any that you omit follow in the suggested order.

    A reason is required if the order differs from the scores.
    """
    actor.authorize(SET_PRIORITIES, centre)
    if isinstance(centre, Tenure):
        writing.ensure_current(centre)
    lock_scopes(*(each.ref for each in centre.open_incidents()))
    order = _put_first(score_incidents(centre, centre.open_incidents()), incidents)
    inversion = next(((a, b) for a, b in pairwise(order) if a.severity_key < b.severity_key), None)
    if inversion and not reason:
        raise Invalid(
            writing.with_reason(
                f"{inversion[1].incident} scores higher than {inversion[0].incident}",
                ", ".join(map(str, inversion[1].reasons)),
            )
            + ".",
            code="override_needs_reason",
            field="reason",
            next_step="Enter a reason for this order.",
        )
    places = {each.incident_id: each for each in centre.ranked()}
    chosen = [
        places.get(each.incident.id) or centre.new_priority_record(each.incident) for each in order
    ]
    unseen = [each for each in places.values() if each not in chosen]
    renumber(actor, [*chosen, *unseen], centre, reason)
    ranking = Ranking.within(
        centre,
        incidents=[{"incident": str(each.incident.id), **each.by_tier} for each in order],
        weights=centre.weights_in_use,
        is_override=inversion is not None,
        reason=reason,
        decided_by=actor.responsible_name,
        decided_at=actor.now(),
    )
    return writing.save(
        actor, ranking, "decided", writing.with_reason(f"{centre} set priorities", reason)
    )


@action
def set_weights(*, actor: Actor, centre: C, weights: dict[str, int]) -> C:
    """Change the weights of the given criteria. A criterion with a weight of 0 is not used."""
    actor.authorize(SET_PRIORITIES, centre)
    return writing.amend(actor, centre, {"weights": centre.weights | weights})


def renumber(actor: Actor, places: Sequence[Ranked], centre: Center, reason: str = "") -> None:
    lock_scopes(*(each.scope for each in places))
    for priority, place in enumerate(places, start=1):
        if place.priority != priority:
            place.priority = priority
            summary = f"{place.incident} is priority {priority} of {centre}"
            writing.save(actor, place, "ranked", writing.with_reason(summary, reason))


def _put_first(scores: Sequence[Score], incidents: Sequence[Incident]) -> list[Score]:
    rest, first = {each.incident.id: each for each in scores}, []
    for incident in incidents:
        if incident.id in rest:
            first.append(rest.pop(incident.id))
        elif not incident.is_restricted:
            raise Invalid(
                f"{incident} is listed twice, or is not one of the incidents being ranked.",
                field="incidents",
            )
    return [*first, *rest.values()]
