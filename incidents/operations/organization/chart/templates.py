"""Templates that set up a standard organization in one step."""

import tomllib
from pathlib import Path

from agencies.people.access import APPOINT
from core.access.actor import Actor
from core.journal.work import action
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.organization.chart.elements import add_element
from incidents.operations.organization.chart.models import elements_of

TEMPLATES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())


@action
def apply_template(*, actor: Actor, incident: Incident, template: str) -> Incident:
    """Add a template's elements, with their positions unfilled. Existing elements are unchanged."""
    actor.authorize(APPOINT, incident)
    require_open(incident)
    for position, *name in TEMPLATES[template]["elements"]:
        same = {"name__folded": name[0]} if name else {"position": position}
        if not elements_of(incident).filter(**same).exists():
            add_element(actor, incident, position, *name)
    return incident
