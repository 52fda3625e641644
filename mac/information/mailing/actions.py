from collections.abc import Sequence
from typing import Any

from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.outbox.models import Delivery
from core.outbox.sending import try_again
from core.problems import TooLarge
from mac.information.jic.models import Jic
from mac.information.mailing.models import MAX_ADDRESSES, Mailing, MailingList
from mac.information.mailing.sending import recount
from mac.information.releases.access import RETRACT


@action
def create_list(
    *, actor: Actor, jic: Jic, addresses: Sequence[str] = (), **details: Any
) -> MailingList:
    """Create a mailing list.

    It receives every public release, or only those of the given `kinds`.
    """
    actor.authorize(MANAGE, jic)
    made = MailingList(jic=jic, addresses=_deduplicate(addresses), **details)
    return writing.start(actor, made, f"Mailing list: {made}")


@action
def update_list(*, actor: Actor, mailing_list: MailingList, **changes: Any) -> MailingList:
    """Change a list's name or which releases it receives."""
    actor.authorize(MANAGE, mailing_list)
    return writing.amend(actor, mailing_list, changes)


@action
def change_addresses(
    *, actor: Actor, mailing_list: MailingList, add: Sequence[str] = (), remove: Sequence[str] = ()
) -> MailingList:
    """Add addresses to a list or remove them."""
    actor.authorize(MANAGE, mailing_list)
    removed = {each.casefold() for each in remove}
    kept = [each for each in mailing_list.addresses if each.casefold() not in removed]
    return writing.amend(actor, mailing_list, {"addresses": _deduplicate([*kept, *add])})


@action
def end_list(*, actor: Actor, mailing_list: MailingList) -> MailingList:
    """Stop sending new releases to a list.

    It still receives corrections and retractions of the releases it was sent.
    """
    actor.authorize(MANAGE, mailing_list)
    return writing.end(actor, mailing_list, f"Mailing list ended: {mailing_list}")


@action
def retry_mailing(*, actor: Actor, mailing: Mailing) -> Mailing:
    """Retry now for each address that has not received the mailing."""
    actor.authorize(RETRACT, mailing)
    try_again(Delivery.objects.filter(sender_id=mailing.id))
    return recount(mailing)


def _deduplicate(addresses: Sequence[str]) -> list[str]:
    distinct = list({each.casefold(): each for each in addresses}.values())
    if len(distinct) > MAX_ADDRESSES:
        raise TooLarge(f"A list can have at most {MAX_ADDRESSES:,} addresses.")
    return distinct
