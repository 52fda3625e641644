"""Templates that set up a standard organization in one step."""

import tomllib
from pathlib import Path

from agencies.people.access import APPOINT
from core.access.actor import Actor
from core.journal.work import action
from incidents.organization.elements import add_element
from incidents.organization.queries import elements_of
from incidents.register.models import Incident
from incidents.register.rules import incident_closed

TEMPLATES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())


@action
def apply_template(*, actor: Actor, incident: Incident, template: str) -> Incident:
    """Add a template's elements, with their positions unfilled. Existing elements are unchanged."""
    actor.authorize(APPOINT, incident)
    incident_closed(incident)
    for position, *name in TEMPLATES[template]["elements"]:
        same = {"name__iexact": name[0]} if name else {"position": position}
        if not elements_of(incident).filter(**same).exists():
            add_element(actor, incident, position, *name)
    return incident
