"""Leaving an agency ends everything that depended on belonging to it."""

from bisect import insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from uuid import UUID

from agencies.directory.models import Agency
from agencies.people.models import Membership, Person
from agencies.people.posts import POST_KINDS, Involved, Involvement
from agencies.people.roster import link_to_roster
from core.access.actor import MACS, Actor
from core.accounts.models import Account
from core.accounts.revocation import revoke_all_credentials
from core.journal import writing
from core.journal.locks import lock
from core.ordering import run_order
from core.records import Record


@dataclass(frozen=True)
class Departure:
    person: Person | None
    account: Account | None
    # This is recorded wherever a post ends, so it never includes the agency's own reason.
    reason: str
    agency_id: UUID | None = None
    # The agencies that they still belong to.
    remaining: Sequence[UUID] = ()

    def supporting_agency(self, involved: Involved) -> UUID | None:
        """Return the remaining agency that a post rests on, or None if it rested on the one left.

        A post rests on the more involved agency, and in a tie on the one that lists the person.
        """

        def weight(agency_id: UUID | None) -> tuple[Involvement, bool]:
            involvement = involved.get(agency_id) if agency_id else None
            is_home = self.person is not None and self.person.agency_id == agency_id
            return involvement or Involvement.NONE, is_home

        best = max(self.remaining, key=weight, default=None)
        return best if best and weight(best) >= weight(self.agency_id) else None


RosterHandler = Callable[[Person, Account], None]

_roster_handlers: list[RosterHandler] = []


def on_leaving_roster(handler: RosterHandler) -> RosterHandler:
    """Register a function to call when an account stops getting its person's rights."""
    insort(_roster_handlers, handler, key=run_order)
    return handler


def leave_agency(
    actor: Actor, agency: Agency, person: Person | None, account: Account | None
) -> None:
    """End what rested on an agency. Call this after ending the account's membership of it."""
    if person and person.agency_id == agency.id:
        writing.amend(actor, person, {"is_active": False})
    remaining = agencies_of(account) if account else []
    reason, successor = f"no longer with {agency}", None
    if account and not remaining and not account.is_admin:
        revoke_all_credentials(actor, account, reason)
    if account and person and not person.is_active:
        for handler in _roster_handlers:
            handler(person, account)
        if remaining:
            successor = link_to_roster(MACS, account, Agency.with_id(remaining[0]))
    end_posts(Departure(person, account, reason, agency.id, remaining), successor)


def agencies_of(account: Account) -> list[UUID]:
    """Return the agencies that have the account as a member or its person on their roster."""
    memberships = Membership.objects.current().filter(account=account).order_by("started_at")
    rosters = Person.objects.filter(account=account, is_active=True)
    return [
        *rosters.values_list("agency", flat=True),
        *memberships.values_list("agency", flat=True),
    ]


def end_posts(departure: Departure, successor: Person | None = None) -> None:
    """End the posts that no remaining agency supports. The others pass to a new roster entry."""
    for kind in POST_KINDS:
        for post in kind.held_by(departure.person, departure.account):
            lock(post)
            if not kind.current().filter(pk=post.pk).exists():
                continue
            supporter = departure.supporting_agency(kind.agencies(post))
            if supporter is None:
                kind.end(post, departure.reason)
            elif successor and not kind.is_held_by_account:
                _carry_over(post, departure, successor, supporter)


def _carry_over(post: Record, departure: Departure, successor: Person, supporter: UUID) -> None:
    changes: dict[str, object] = {"person": successor}
    if getattr(post, "agency_id", None) == departure.agency_id:
        changes["agency"] = Agency.with_id(supporter)
    writing.amend(MACS, post, changes)
