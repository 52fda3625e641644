"""Adding and moving elements in the organization chart."""

from typing import Any

from agencies.people.access import APPOINT
from agencies.positions.catalog import DEPTHS, POSITIONS, Level, Position
from core.access.actor import Actor
from core.journal import writing
from core.problems import Conflict, Invalid
from core.search import is_name_taken
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.organization.chart.models import Element, elements_of
from incidents.operations.organization.chart.naming import radio_name
from incidents.operations.organization.chart.rules.refusals import (
    require_one_base,
    require_valid_parent,
)


def rights_to_organize(position: Position) -> list[str]:
    """Return the rights that allow changes to this position.

    Operations manages tactical positions, logistics manages facilities, and command manages all
    positions.
    """
    delegated = [roles.DIRECT] if position.is_tactical else []
    delegated += [roles.SUPPORT] if position.level == Level.FACILITY else []
    return [*delegated, APPOINT]


def right_to_organize(actor: Actor, incident: Incident, position: Position) -> str:
    """Return the applicable right that the actor has, or else the right to report as missing."""
    *delegated, command_right = rights_to_organize(position)
    return next((right for right in delegated if actor.may(right, incident)), command_right)


def add_element(
    actor: Actor, incident: Incident, position: str, name: str = "", **details: Any
) -> Element:
    """Add an element, under its usual parent unless `parent` is given.

    Existing elements that usually report to the new element are moved under it.
    """
    post, others = POSITIONS[position], list(elements_of(incident))
    name = radio_name(incident, post, name, {each.name.lower() for each in others})
    details.setdefault("parent", _usual_parent(post, others))
    element = Element(incident=incident, position=position, level=post.level, name=name, **details)
    require_one_base(element, others)
    require_valid_parent(element, element.parent)
    if not post.repeats and (same := [each for each in others if each.position == position]):
        raise Conflict(f"{same[0]} already exists.", code="already_exists", field="position")
    ensure_name_is_free(element, name)
    writing.start(actor, element, f"{element} set up under {element.parent or 'command'}")
    for other in others if not post.repeats else ():
        belongs_here = post in other.post.lineage and DEPTHS[other.level] > DEPTHS[post.level]
        if belongs_here and other.parent_id == element.parent_id:
            move_element(actor, other, element)
    return element


def element_for(actor: Actor, incident: Incident, position: str) -> Element:
    """Return the single element that a position leads, creating it if there is none."""
    post = POSITIONS[position]
    existing = list(elements_of(incident).filter(position=position)[:2])
    if len(existing) == 1 and post.element:
        return existing[0]
    if existing:
        raise Invalid(
            f"Choose which {post.level.replace('_', ' ')}.", code="required", field="element"
        )
    if post.level == Level.STRIKE_TEAM:
        raise Invalid("Form the strike team first.", code="required", field="element")
    return add_element(actor, incident, position)


def move_element(actor: Actor, element: Element, parent: Element | None) -> Element:
    require_valid_parent(element, parent)
    element.parent = parent
    return writing.save(actor, element, "moved", f"{element} reports to {parent or 'command'}")


def ensure_name_is_free(element: Element, name: str) -> None:
    if is_name_taken(element, name, elements_of(element.incident)):
        raise Conflict(f"{name} already exists.", code="already_exists", field="name")


def _usual_parent(post: Position, others: list[Element]) -> Element | None:
    by_position = {each.position: each for each in others}
    return next((by_position[p.code] for p in post.lineage[1:] if p.code in by_position), None)
