from dataclasses import dataclass
from uuid import UUID

from core.records import VIEW, Ref

# The holder name that represents every administrator of the installation.
ADMINISTRATORS = "administrators"
# The badge of a person who has left their agency. What is granted to them reaches no account.
DEPARTED = "departed"

# Rights that the core layer itself checks, in any scope.
ACKNOWLEDGE = "acknowledge"
RECORD_FOR_OTHERS = "record_for_others"
MANAGE = "manage"


@dataclass
class Role:
    name: str
    rights: set[str]


ROLES: dict[str, Role] = {}


def role(name: str, *rights: str, extends: Role | None = None) -> Role:
    """Define a role. Every role may view its scope."""
    if name in ROLES:
        raise ValueError(f"The role {name} is defined twice.")
    ROLES[name] = Role(name, {VIEW, *rights, *(extends.rights if extends else ())})
    return ROLES[name]


def allow(right: str, *roles: Role) -> None:
    """Give roles a right that a higher layer defines."""
    for each in roles:
        each.rights.add(right)


def roles_with(right: str) -> list[str]:
    return [each.name for each in ROLES.values() if right in each.rights]


def account_holder(account_id: UUID) -> str:
    return f"account:{account_id}"


def person_holder(person_id: UUID) -> str:
    return f"person:{person_id}"


def badge(issuer: Ref, standing: str) -> str:
    return f"{issuer}/{standing}"


def whole_holder(scope_id: UUID) -> str:
    """Return the holder to which a scope gives a badge, to say that it is a part of this one."""
    return f"whole:{scope_id}"
