"""How an invitation gives a standing role. The role is held at an EOC, which is a higher layer."""

from collections.abc import Callable
from dataclasses import dataclass
from uuid import UUID

from agencies.invitations.models import Invitation
from agencies.people.models import Person
from core.access.actor import Actor


@dataclass
class StandingRoles:
    # Returns the EOC that the sender named, or else the only one whose staff they can appoint.
    choose_eoc: Callable[[Actor, UUID | None], UUID]
    # Gives the new member the role that their invitation carries.
    appoint: Callable[[Actor, Invitation, Person], None]


_registered: list[StandingRoles] = []


def register_standing_roles(roles: StandingRoles) -> None:
    _registered.append(roles)


def standing_roles() -> StandingRoles:
    return _registered[0]
