"""Built-in texts to start a release from.

The Spanish was written by an AI model, so have a Spanish speaker review it.
"""

import tomllib
from pathlib import Path
from typing import Any

from incidents.base.incident.models import Incident
from incidents.operations.command.situation.figures import FIGURES
from mac.information.releases.facts import placeholders_in

STANDARD: dict[str, dict[str, Any]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)


def standards_for(incident: Incident) -> list[str]:
    """Return the texts that quote no figure that the incident's kind lacks."""

    def suits(text: dict[str, Any]) -> bool:
        quoted = {each.name for each in placeholders_in(text["body"])} & FIGURES.keys()
        return all(FIGURES[name].belongs_to(incident.traits) for name in quoted)

    return [code for code, text in STANDARD.items() if suits(text)]
