"""Version 0.1.0 recorded that someone had left, but did not end what they held."""

from django.db.models import Exists, OuterRef, Q

from agencies.people.leaving import leave_agency
from agencies.people.models import Membership, Person
from agencies.people.posts import POST_KINDS
from agencies.people.roster import link_to_roster
from core.access.actor import MACS
from core.accounts.models import Account
from core.accounts.revocation import wind_up_account
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action


def complete_departures() -> None:
    for person in _leavers():
        _complete_departure(person)
    for account in Account.objects.filter(is_active=False, credentials_revoked_at=None):
        _complete_deactivation(account)


def _leavers() -> list[Person]:
    memberships = Membership.objects.filter(
        account__person=OuterRef("pk"), agency=OuterRef("agency"), is_pending=False
    )
    is_member = Q(Exists(memberships.current()))
    # Leaving now revokes these credentials, so such an account has not been through it.
    has_credentials = Q(account__credentials_revoked_at=None, account__is_admin=False)
    holds_something = is_member | has_credentials
    for kind in POST_KINDS:
        if not kind.is_held_by_account:
            holds_something |= Q(id__in=kind.current().values("person"))
    was_removed = Q(Exists(memberships)) & ~is_member & has_credentials
    found = Person.objects.filter((Q(is_active=False) & holds_something) | was_removed)
    return list(found.order_by("created_at"))


@action
def _complete_departure(person: Person) -> None:
    agency, account = person.agency, Account.objects.filter(person=person).first()
    lock(person, *filter(None, [account]))
    if account and (held := agency.memberships.current().filter(account=account).first()):
        if held.created_at > person.updated_at:
            # They joined again afterward, which did not put them back on the roster.
            link_to_roster(MACS, account, agency)
            return
        writing.end(MACS.no_earlier_than(held.started_at), held, f"{account} left {agency}")
    leave_agency(MACS, agency, person, account)


@action
def _complete_deactivation(account: Account) -> None:
    wind_up_account(MACS, account)
