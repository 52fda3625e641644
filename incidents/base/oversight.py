"""Hooks through which an incident consults its area command or EOC.

The `incidents` package cannot import those apps, so they register their functions here.
"""

from bisect import insort
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import StrEnum, auto
from uuid import UUID

from core.access.actor import Actor
from core.ordering import run_order
from core.records import Record, Ref
from incidents.base.incident.models import Incident


class OverseenAction(StrEnum):
    APPROVE_INFORMATION = auto()
    # Changing the kind of a unit that was ordered.
    CHANGE_ORDER = auto()
    ESCALATE_REQUEST = auto()
    FILL_REQUEST = auto()
    # Ordering a resource from dispatch or its agency, bypassing whoever handles requests.
    ORDER_DIRECTLY = auto()
    RELEASE_RESOURCES = auto()
    REQUEST_RESOURCES = auto()
    SET_OBJECTIVES = auto()


@dataclass(frozen=True)
class RequestHandler:
    """An area command or an EOC that handles an incident's resource requests."""

    ref: Ref
    name: str
    # True for an area command, which is asked first and supplies all of the resources.
    is_area_command: bool = False
    base: str = ""
    approves_kinds: Collection[str] = ()


Veto = Callable[[Actor, OverseenAction, Incident, Record | None], None]
Route = Callable[[Incident], Iterable[RequestHandler]]
Holdings = Callable[[bool], Iterable[UUID]]
_vetoes: list[Veto] = []
_holdings: list[Holdings] = []
_routes: list[Route] = []
Charging = Callable[[Actor, Incident], list[str] | None]
_chargings: list[Charging] = []
_life_safety_purpose = ContextVar("life_safety_purpose", default="")


def register_veto(veto: Veto) -> Veto:
    """Register a function that raises a problem if an incident is not allowed to do something."""
    insort(_vetoes, veto, key=run_order)
    return veto


def register_request_route(route: Route) -> Route:
    """Register a function that lists who handles an incident's requests, nearest first."""
    insort(_routes, route, key=run_order)
    return route


def register_charging(charging: Charging) -> Charging:
    """Register the function that says under which agencies' delegations someone acts."""
    _chargings.append(charging)
    return charging


def agencies_charged(actor: Actor, incident: Incident) -> list[str] | None:
    """Return the agencies whose cost ceilings the actor's request counts toward, if known."""
    return next((each(actor, incident) for each in _chargings), None) if actor.account else None


@contextmanager
def for_life_safety(purpose: str) -> Iterator[None]:
    """Mark the enclosed steps as life safety, which a delegation flags but never refuses.

    The purpose is a phrase such as "an alarm". A blank one marks nothing.
    """
    token = _life_safety_purpose.set(purpose)
    try:
        yield
    finally:
        _life_safety_purpose.reset(token)


def life_safety_purpose() -> str:
    return _life_safety_purpose.get()


def register_base_holdings(holdings: Holdings) -> Holdings:
    """Register a function that lists the resources held at bases: for exercises, or really."""
    insort(_holdings, holdings, key=run_order)
    return holdings


def units_at_bases(is_exercise: bool = False) -> set[UUID]:
    """Return the IDs of the resources that are at an area command's base, or on their way there."""
    return {resource_id for holdings in _holdings for resource_id in holdings(is_exercise)}


def require_approval(
    actor: Actor, act: OverseenAction, incident: Incident, about: Record | None = None
) -> None:
    if actor.account:
        for veto in _vetoes:
            veto(actor, act, incident, about)


def request_handlers_of(incident: Incident) -> list[RequestHandler]:
    """Return the area command and the EOCs that handle the incident's requests.

    A restricted incident is hidden from them, so it has none and finds its own resources.
    """
    found = (
        [] if incident.is_restricted else [each for route in _routes for each in route(incident)]
    )
    return sorted(found, key=lambda each: not each.is_area_command)


def supplier_of(incident: Incident) -> Ref | None:
    """Return the area command through which the incident's resources come, if there is one."""
    return next((each.ref for each in request_handlers_of(incident) if each.is_area_command), None)


def is_supplied_by_area_command(incident: Incident) -> bool:
    return supplier_of(incident) is not None


def needs_approval_while_restricted(incident: Incident, kind: str) -> bool:
    """Return whether a restricted incident's area command must approve this kind of resource."""
    return incident.is_restricted and any(
        kind in each.approves_kinds for route in _routes for each in route(incident)
    )
