"""Recording commanders' decisions on objectives, plans, situation reports and public releases."""

from collections.abc import Collection
from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet

from core.access.actor import Actor
from core.problems import Forbidden
from incidents.operations.command.commanders.models import Commander, Decision
from incidents.operations.command.commanders.queries import commanders_of

D = TypeVar("D", bound=Decision)


def sign_decision(
    actor: Actor,
    decision: D,
    *,
    authors: Collection[UUID | None],
    among: QuerySet[Commander] | None = None,
) -> D:
    """Set who made a decision: the actor, or a commander whose verbal decision they record.

    `among` are the commanders who can make it, if they are not the current ones.
    """
    commanders = commanders_of(decision.incident) if among is None else among
    commander = commanders.filter(person=actor.responsible_person_id).first()
    if commander is None or actor.account is None:
        raise Forbidden(
            "Only a current commander can make this decision.",
            code="not_in_command",
            next_step="To record a commander's verbal decision, name them in on_behalf_of.",
        )
    if actor.acts_for_another:
        if not commander.recorders.current().filter(account=actor.account).exists():
            raise Forbidden(
                f"{commander} has not named you to record their decisions.",
                code="not_a_recorder",
                field="on_behalf_of",
            )
        if actor.account.id in authors:
            raise Forbidden(
                "You wrote this, so you cannot record its approval.",
                code="own_text",
                field="on_behalf_of",
                next_step="Ask the commander or one of their other recorders.",
            )
        decision.recorded_by = actor.name
    decision.commander, decision.name, decision.decided_at = commander, commander.name, actor.now()
    return decision


def commanders_yet_to_agree(
    commanders: Collection[Commander], decisions: QuerySet[D]
) -> list[Commander]:
    """Return the commanders whose agreement is missing.

    A refusal outlasts its commander. Once they have left, everyone who remains must agree again.
    """
    latest = {each.commander_id: each for each in decisions.order_by("created_at")}
    present = {each.id for each in commanders}
    departures = [
        max(each.created_at, each.commander.updated_at)
        for each in latest.values()
        if not each.agrees and each.commander_id not in present
    ]
    agreeing = {
        each.commander_id
        for each in latest.values()
        if each.agrees and all(each.created_at > moment for moment in departures)
    }
    return [commander for commander in commanders if commander.id not in agreeing]


def commander_names(commanders: Collection[Commander]) -> str:
    return " and ".join(commander.name for commander in commanders)
