"""The records which show that an incident really happened, and so keep it from being struck."""

from typing import Any

from core.records import Record
from incidents.base.incident.models import Incident

_CONDITIONS: dict[type[Record], dict[str, Any]] = {}


def is_substance(model: type[Record], **conditions: Any) -> None:
    _CONDITIONS[model] = conditions


def substance_of(incident: Incident) -> list[Record]:
    return [
        record
        for model, conditions in _CONDITIONS.items()
        for record in model._default_manager.filter(
            **{str(model.scope_column): incident.id}, **conditions
        )
    ]
