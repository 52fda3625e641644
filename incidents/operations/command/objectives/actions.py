from typing import Any

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.command.commanders.decisions import sign_decision
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.objectives import rules
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet
from incidents.operations.command.objectives.queries import (
    current_objectives,
    latest_version,
    yet_to_concur,
)

Status = ObjectiveSet.Status


@action
def propose_objectives(
    *,
    actor: Actor,
    incident: Incident,
    objectives: list[dict[str, str]],
    based_on: int | None = None,
    **details: Any,
) -> ObjectiveSet:
    """Propose the next version. A sole commander's own proposal takes effect immediately."""
    actor.authorize(roles.PROPOSE_OBJECTIVES, incident)
    require_open(incident)
    oversight.require_approval(actor, oversight.OverseenAction.SET_OBJECTIVES, incident)
    last = latest_version(incident)
    if based_on is not None and based_on != last:
        raise Conflict(
            f"Someone has proposed version {last} since you started editing.",
            code="version_changed",
            field="based_on",
            next_step="Review that version, then propose your changes again.",
        )
    _supersede(actor, incident, Status.PROPOSED)
    commanders = list(commanders_of(incident))
    proposed = ObjectiveSet(
        incident=incident,
        version=last + 1,
        objectives=[
            {"text": each["text"], "priority": each.get("priority")} for each in objectives
        ],
        author=actor.account,
        awaiting=[str(commander.id) for commander in commanders],
        **details,
    )
    writing.save(actor, proposed, "proposed", f"{proposed} proposed")
    if [each.person_id for each in commanders] == [actor.person_id] and not actor.acts_for_another:
        concur(actor=actor, objective_set=proposed, version=proposed.version)
    return proposed


@action
def concur(
    *, actor: Actor, objective_set: ObjectiveSet, version: int, comment: str = ""
) -> ObjectiveSet:
    """Concur with this version. It takes effect when the last commander concurs."""
    _decide(actor, objective_set, version=version, agrees=True, comment=comment)
    if objective_set.status == Status.PROPOSED and not yet_to_concur(objective_set):
        _put_in_effect(actor, objective_set)
    return objective_set


@action
def dissent(
    *, actor: Actor, objective_set: ObjectiveSet, version: int, comment: str
) -> ObjectiveSet:
    """Record that you do not accept this version."""
    _decide(actor, objective_set, version=version, agrees=False, comment=comment)
    return objective_set


@action
def adopt(*, actor: Actor, objective_set: ObjectiveSet) -> ObjectiveSet:
    """Put a version in effect after the only member who had not concurred has left command.

    If that member had dissented, the others must concur again. Adopting does so for a commander.

    An agency that has delegated its authority to a single commander can do this without the
    commander's concurrence.
    """
    actor.authorize(roles.PROPOSE_OBJECTIVES, objective_set)
    _ensure_current_version(objective_set, objective_set.version)
    if objective_set.status == Status.PROPOSED:
        is_single = commanders_of(objective_set.incident).count() == 1
        if not (is_single and actor.may(roles.SET_OBJECTIVES, objective_set)):
            _concur_again(actor, objective_set)
            rules.require_concurrence(objective_set)
        _put_in_effect(actor, objective_set)
    return objective_set


@action
def mark_met(
    *, actor: Actor, objective_set: ObjectiveSet, objective: int, met: bool = True
) -> ObjectiveSet:
    """Mark an objective as met, by its zero-based index. Future plans leave it out."""
    actor.authorize(roles.PROPOSE_OBJECTIVES, objective_set)
    if objective_set.status != Status.IN_EFFECT:
        raise Conflict("These objectives are not in effect.", code="version_changed")
    if objective >= len(objective_set.objectives):
        raise Invalid(
            "There is no objective with that index. This version has "
            f"{len(objective_set.objectives)}.",
            field="objective",
        )
    if met == (objective in objective_set.met):
        return objective_set
    objective_set.met = sorted(set(objective_set.met) ^ {objective})
    summary = f"{'Met' if met else 'Reopened'}: {objective_set.objectives[objective]['text']}"
    return writing.save(
        actor, objective_set, "objective_met" if met else "objective_reopened", summary
    )


@follows_within(Incident, Commander, Concurrence)
def recount_concurrence(incident: Incident) -> None:
    for objective_set in current_objectives(incident):
        awaiting = [str(commander.id) for commander in yet_to_concur(objective_set)]
        writing.amend(MACS, objective_set, {"awaiting": awaiting})


def _decide(
    actor: Actor, objective_set: ObjectiveSet, *, version: int, agrees: bool, comment: str
) -> None:
    actor.authorize(roles.DECIDE, objective_set)
    _ensure_current_version(objective_set, version)
    decision = Concurrence(
        incident=objective_set.incident,
        objective_set=objective_set,
        version=version,
        agrees=agrees,
        comment=comment,
    )
    sign_decision(actor, decision, authors=[objective_set.author_id])
    stance = "concurs with" if agrees else "dissents from"
    summary = f"{decision} {stance} version {version} of the objectives"
    writing.save(actor, decision, "created", writing.with_reason(summary, comment))


def _concur_again(actor: Actor, objective_set: ObjectiveSet) -> None:
    awaited = [each for each in yet_to_concur(objective_set) if each.person_id == actor.person_id]
    earlier = objective_set.concurrences.filter(commander__in=awaited).order_by("created_at").last()
    if earlier and earlier.agrees and not actor.acts_for_another:
        _decide(actor, objective_set, version=objective_set.version, agrees=True, comment="")


def _ensure_current_version(objective_set: ObjectiveSet, version: int) -> None:
    if objective_set.status == Status.SUPERSEDED or version != objective_set.version:
        raise Conflict(
            f"Version {version} is not the current version.",
            code="version_changed",
            field="version",
            next_step="Review the latest version, and decide on that one.",
        )


def _put_in_effect(actor: Actor, objective_set: ObjectiveSet) -> None:
    _supersede(actor, objective_set.incident, Status.IN_EFFECT)
    objective_set.status, objective_set.awaiting = Status.IN_EFFECT, []
    objective_set.took_effect_at = actor.now()
    writing.save(actor, objective_set, "took_effect", f"{objective_set} in effect")


def _supersede(actor: Actor, incident: Incident, status: str) -> None:
    for earlier in current_objectives(incident).filter(status=status):
        earlier.status, earlier.awaiting = Status.SUPERSEDED, []
        writing.save(actor, earlier, "superseded", f"{earlier} superseded")
