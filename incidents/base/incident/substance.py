"""The records which show that an incident really happened, and so keep it from being struck."""

from typing import Any

from incidents.base.incident.models import Incident, IncidentRecord

_CONDITIONS: dict[type[IncidentRecord], dict[str, Any]] = {}


def is_substance(model: type[IncidentRecord], **conditions: Any) -> None:
    _CONDITIONS[model] = conditions


def substance_of(incident: Incident) -> list[IncidentRecord]:
    return [
        record
        for model, conditions in _CONDITIONS.items()
        for record in model._default_manager.filter(incident=incident, **conditions)
    ]
