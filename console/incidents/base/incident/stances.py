from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from django.db.models import QuerySet

from incidents.operations.command.commanders.models import Commander, Decision

D = TypeVar("D", bound=Decision)


@dataclass(frozen=True)
class Stance:
    """One commander's decision, if any, on one version of a proposal."""

    commander: Commander
    decision: Decision | None


def stances(commanders: Iterable[Commander], decisions: QuerySet[D]) -> list[Stance]:
    latest = {decision.commander_id: decision for decision in decisions.order_by("created_at")}
    return [Stance(commander, latest.get(commander.id)) for commander in commanders]
