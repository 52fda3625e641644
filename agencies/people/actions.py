from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import DISPATCH
from agencies.people.models import Membership, Person
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action, current_work
from core.problems import Conflict, Invalid


@action
def add_person(*, actor: Actor, agency: Agency, **details: Any) -> Person:
    """Add someone to an agency's roster."""
    actor.authorize(DISPATCH, agency)
    return _add_to_roster(actor, Person(agency=agency, **details))


@action
def update_person(*, actor: Actor, person: Person, **changes: Any) -> Person:
    """Edit someone's entry in the roster."""
    actor.authorize(DISPATCH, person)
    return writing.amend(actor, person, changes)


def identify_person(
    actor: Actor, person: Person | None, name: str = "", agency: Agency | None = None
) -> Person:
    """Return the given person, or find one by name in an agency. An unknown person is added.

    Call this only from an action that has already checked the actor's rights.
    """
    if person:
        return person
    if not name:
        raise Invalid("Choose a person, or enter a name.", code="required", field="person")
    if agency is None:
        raise Invalid(f"Specify which agency {name} is from.", code="required", field="agency")
    lock_scopes(agency.ref)
    named = list(agency.people.filter(name__iexact=name, is_active=True)[:2])
    if len(named) > 1:
        raise Invalid(
            f"{agency} has more than one person named {name}.",
            code="ambiguous",
            field="name",
            next_step="Choose one from the list.",
        )
    return named[0] if named else _add_to_roster(actor, Person(agency=agency, name=name))


@action
def add_member(*, actor: Actor, agency: Agency, account: Account, **details: Any) -> Membership:
    """Give an account a role in an agency.

    If the account is not linked to a person, a person is also added to the agency's roster.
    """
    actor.authorize(MANAGE, agency)
    lock(account)
    if agency.memberships.current().filter(account=account).exists():
        raise Conflict(
            f"{account} is already a member of {agency}.",
            code="already_exists",
            field="account",
            next_step="Change the role of that membership.",
        )
    if account.person is None:
        person = Person(agency=agency, name=account.display_name, email=account.email)
        writing.amend(actor, account, {"person": _add_to_roster(actor, person)})
        current_work().access_changed = True
    membership = Membership(agency=agency, account=account, **details)
    return writing.start(actor, membership, f"{account} joined {agency} as {membership.role}")


@action
def change_role(*, actor: Actor, membership: Membership, **changes: Any) -> Membership:
    """Change a member's role."""
    actor.authorize(MANAGE, membership)
    writing.ensure_current(membership)
    return writing.amend(actor, membership, changes)


@action
def end_membership(*, actor: Actor, membership: Membership, reason: str = "") -> Membership:
    """End a membership, and the permissions that came with it."""
    actor.authorize(MANAGE, membership)
    summary = f"{membership.account} left {membership.agency}"
    return writing.end(actor, membership, summary, reason=reason)


def _add_to_roster(actor: Actor, person: Person) -> Person:
    return writing.save(
        actor, person, "created", f"{person} added to the roster of {person.agency}"
    )
