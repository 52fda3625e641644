"""The action that resolves each advisory."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from core.records import RECORD_TYPES, Record, Ref
from core.rules.models import Advisory


@dataclass(frozen=True)
class Remedy:
    form: str
    record: Record
    label: str


# By the rule's code. Each is given the record that the advisory is about.
REMEDIES: dict[str, Callable[[Any], list[Remedy]]] = {
    "no_representative": lambda participation: [
        Remedy("represent-agency", participation, "Check in a representative")
    ],
    "unified_command_needed": lambda incident: [Remedy("join-command", incident, "Unify command")],
    "demob_overdue": lambda plan: [
        Remedy("release-unit", plan.check_in, "Release it"),
        Remedy("change-release-plan", plan, "Move the time"),
    ],
}


def with_remedies(advisories: Iterable[Advisory]) -> list[tuple[Advisory, list[Remedy]]]:
    concerned = {advisory: Ref.parse(advisory.about) for advisory in advisories}
    ids_by_kind = defaultdict(list)
    for ref in concerned.values():
        ids_by_kind[ref.kind].append(ref.id)
    records = {
        record.ref: record
        for kind, ids in ids_by_kind.items()
        for record in RECORD_TYPES[kind]._default_manager.select_related().filter(id__in=ids)
    }
    return [(each, REMEDIES[each.code](records[ref])) for each, ref in concerned.items()]
