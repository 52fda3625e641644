"""Recording commanders' decisions on objectives, plans, situation reports and public releases."""

from collections.abc import Collection
from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet

from core.access.actor import Actor
from core.accounts.models import Account
from core.problems import Conflict, Forbidden, Problem
from core.rules.catalog import refusal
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
    if decision.agrees:
        require_no_standing_objection(decision)
    decision.commander, decision.name, decision.decided_at = commander, commander.name, actor.now()
    return decision


@refusal(
    "Nobody approves a version that a commander with an account refused before someone else "
    "recorded them as gone, unless their agency has a commander again.",
    code="objection_stands",
)
def require_no_standing_objection(decision: Decision) -> Problem | None:
    """Otherwise a commander could overrule a partner by recording them as unreachable."""
    model = type(decision)
    same_version = {
        field.attname: getattr(decision, field.attname)
        for field in model._meta.fields
        if field.name == "version" or (field.is_relation and field.name != "commander")
    }
    removed = (
        model._default_manager.filter(**same_version)
        .filter(commander__person__in=Account.objects.values("person"))
        .exclude(commander__departure_recorded_by="")
        .exclude(commander__agency__in=commanders_of(decision.incident).values("agency"))
    )
    for each in {each.commander_id: each for each in removed.order_by("created_at")}.values():
        if not each.agrees:
            return Conflict(
                f"{each.commander} refused this version before they were recorded as gone: "
                f"{each.comment}",
                next_step=f"Change it to meet their objection, or add a commander for "
                f"{each.commander.agency}.",
            )
    return None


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
