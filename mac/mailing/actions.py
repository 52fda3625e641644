from collections.abc import Sequence
from typing import Any

from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.outbox.models import Delivery
from core.outbox.sending import try_again
from core.problems import TooLarge
from mac.jic.models import Jic
from mac.mailing.models import MOST_ADDRESSES, Mailing, MailingList
from mac.mailing.sending import recount
from mac.releases.access import RETRACT


@action
def create_list(
    *, actor: Actor, jic: Jic, addresses: Sequence[str] = (), **details: Any
) -> MailingList:
    """Make a list. It gets every public release, or only those of the `kinds` named."""
    actor.authorize(MANAGE, jic)
    made = MailingList(jic=jic, addresses=_once_each(addresses), **details)
    return writing.start(actor, made, f"Mailing list: {made}")


@action
def update_list(*, actor: Actor, mailing_list: MailingList, **changes: Any) -> MailingList:
    """Change what a list gets."""
    actor.authorize(MANAGE, mailing_list)
    return writing.amend(actor, mailing_list, changes)


@action
def change_addresses(
    *, actor: Actor, mailing_list: MailingList, add: Sequence[str] = (), remove: Sequence[str] = ()
) -> MailingList:
    """Add addresses to a list, and take others off."""
    actor.authorize(MANAGE, mailing_list)
    gone = {each.casefold() for each in remove}
    kept = [each for each in mailing_list.addresses if each.casefold() not in gone]
    return writing.amend(actor, mailing_list, {"addresses": _once_each([*kept, *add])})


@action
def end_list(*, actor: Actor, mailing_list: MailingList) -> MailingList:
    """Send a list nothing new. It still gets corrections and retractions of what it was sent."""
    actor.authorize(MANAGE, mailing_list)
    return writing.end(actor, mailing_list, f"Mailing list ended: {mailing_list}")


@action
def retry_mailing(*, actor: Actor, mailing: Mailing) -> Mailing:
    """Try again now each address that has not had it."""
    actor.authorize(RETRACT, mailing)
    try_again(Delivery.objects.filter(sender_id=mailing.id))
    return recount(mailing)


def _once_each(addresses: Sequence[str]) -> list[str]:
    distinct = list({each.casefold(): each for each in addresses}.values())
    if len(distinct) > MOST_ADDRESSES:
        raise TooLarge(f"A list has at most {MOST_ADDRESSES:,} addresses.")
    return distinct
