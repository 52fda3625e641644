from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import DISPATCH
from agencies.people.leaving import leave_agency
from agencies.people.models import Membership, Person
from agencies.people.roster import add_to_roster, link_to_roster
from agencies.people.rules import require_still_with_agency
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.corrections.renaming import spread_name
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.search import named


@action
def add_person(*, actor: Actor, agency: Agency, **details: Any) -> Person:
    """Add someone to an agency's roster."""
    actor.authorize(DISPATCH, agency)
    return add_to_roster(actor, Person(agency=agency, **details))


@action
def update_person(*, actor: Actor, person: Person, **changes: Any) -> Person:
    """Edit someone's entry in the roster.

    Marking them as left ends their membership of the agency, and everything that depended on it.
    """
    actor.authorize(DISPATCH, person)
    was_active, was_named = person.is_active, person.name
    writing.amend(actor, person, changes)
    spread_name(person, was_named)
    if was_active and not person.is_active:
        _mark_as_left(actor, person)
    return person


def identify_person(
    actor: Actor, person: Person | None, name: str = "", agency: Agency | None = None
) -> Person:
    """Return the given person, or find one by name in an agency. An unknown person is added.

    Call this only from an action that has already checked the actor's rights.
    """
    if person:
        require_still_with_agency(person)
        return person
    if not name:
        raise Invalid("Choose a person, or enter a name.", code="required", field="person")
    if agency is None:
        raise Invalid(f"Specify which agency {name} is from.", code="required", field="agency")
    lock_scopes(agency.ref)
    found = named(agency.people.filter(is_active=True), name)
    if len(found) > 1:
        raise Invalid(
            f"{agency} has more than one person named {name}.",
            code="ambiguous",
            field="name",
            next_step="Choose one from the list.",
        )
    return found[0] if found else add_to_roster(actor, Person(agency=agency, name=name))


@action
def add_member(*, actor: Actor, agency: Agency, account: Account, **details: Any) -> Membership:
    """Offer an account a role in an agency. It takes effect when the account's owner accepts it.

    If a MACS administrator does this, it takes effect at once. An account that is not linked to a
    person then gets one on the agency's roster.
    """
    actor.authorize(MANAGE, agency)
    if agency.memberships.current().filter(account=account).exists():
        raise Conflict(
            f"{account} is already a member of {agency}.",
            code="already_exists",
            field="account",
            next_step="Change the role of that membership.",
        )
    if offer := agency.memberships.pending().filter(account=account).first():
        if not actor.is_admin:
            raise Conflict(
                f"{account} has already been asked to join {agency}.",
                code="already_exists",
                field="account",
                next_step="Ask them to accept the offer on their home page.",
            )
        _end_offer(actor, offer, "withdrawn", "a MACS administrator added them")
    membership = Membership(agency=agency, account=account, **details)
    if actor.is_admin:
        return _join(actor, membership)
    membership.is_pending, membership.offered_by = True, actor.account
    membership.started_at = actor.now()
    summary = f"{account} was asked to join {agency} as {membership.role}"
    return writing.save(actor, membership, "offered", summary)


@action
def accept_membership(*, actor: Actor, membership: Membership) -> Membership:
    """Accept an offer to join an agency. The agency's sign-in policy then applies to you."""
    _authorize_answer(actor, membership)
    if not membership.is_pending:
        return membership
    # Without this check, an administrator could save an offer and regain access after a demotion.
    if not (actor.is_admin or Actor(membership.offered_by).may(MANAGE, membership)):
        raise Conflict(
            f"The person who made this offer no longer manages {membership.agency}.",
            code="already_ended",
            next_step="Decline it, and ask the agency's administrator for a new one.",
        )
    return _join(actor, membership)


@action
def decline_membership(*, actor: Actor, membership: Membership) -> Membership:
    """Decline an offer to join an agency."""
    _authorize_answer(actor, membership)
    if not membership.is_pending:
        raise Conflict(
            "This offer has already been accepted.",
            code="already_ended",
            next_step="Ask the agency's administrator to end the membership.",
        )
    return _end_offer(actor, membership, "declined")


@action
def change_role(*, actor: Actor, membership: Membership, **changes: Any) -> Membership:
    """Change a member's role."""
    actor.authorize(MANAGE, membership)
    writing.ensure_current(membership)
    return writing.amend(actor, membership, changes)


@action
def end_membership(*, actor: Actor, membership: Membership, reason: str = "") -> Membership:
    """End a membership and everything that depended on it, or withdraw an offer.

    The member is marked as left, and their positions end. If they belong to no other agency, their
    tokens, links and webhooks are revoked.
    """
    actor.authorize(MANAGE, membership)
    if membership.is_pending:
        return _end_offer(actor, membership, "withdrawn", reason)
    agency, account = membership.agency, membership.account
    lock(account)
    writing.end(actor, membership, f"{account} left {agency}", reason=reason)
    leave_agency(actor, agency, account.person, account)
    return membership


def _mark_as_left(actor: Actor, person: Person) -> None:
    agency, account = person.agency, Account.objects.filter(person=person).first()
    if account:
        lock(account)
        for membership in agency.memberships.current().filter(account=account):
            _require_right_to_remove(actor, membership)
            writing.end(
                actor.no_earlier_than(membership.started_at), membership, f"{account} left {agency}"
            )
    leave_agency(actor, agency, person, account)


def _require_right_to_remove(actor: Actor, membership: Membership) -> None:
    """A dispatcher keeps the roster, but cannot use it to remove those who run the agency."""
    is_senior = membership.role in {Membership.Role.EXECUTIVE, Membership.Role.ADMINISTRATOR}
    if is_senior and not actor.may(MANAGE, membership):
        raise Forbidden(
            f"{membership.account.display_name} is an {membership.role} of {membership.agency}.",
            field="is_active",
            next_step="Ask the agency's administrator to mark them as left.",
        )


def _join(actor: Actor, membership: Membership) -> Membership:
    agency, account = membership.agency, membership.account
    lock(account)
    if account.person is None or not account.person.is_active:
        link_to_roster(actor, account, agency)
    membership.is_pending = False
    return writing.start(actor, membership, f"{account} joined {agency} as {membership.role}")


def _authorize_answer(actor: Actor, offer: Membership) -> None:
    lock(offer)
    if not (actor.is_admin or actor.account == offer.account) or actor.acts_for_another:
        raise Forbidden(
            f"Only {offer.account} or a MACS administrator can answer this offer.",
            next_step="Ask them to answer it on their home page.",
        )
    writing.ensure_current(offer)


def _end_offer(actor: Actor, offer: Membership, outcome: str, reason: str = "") -> Membership:
    summary = f"Offer of membership to {offer.account} {outcome}"
    return writing.end(actor, offer, summary, reason=reason)
