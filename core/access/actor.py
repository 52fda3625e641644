from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from uuid import UUID

from django.utils import timezone

from core.access.grants import catch_up_access
from core.access.policy import Viewer, not_found
from core.access.roles import RECORD_FOR_OTHERS
from core.accounts.models import Account
from core.journal.locks import lock, lock_scopes
from core.problems import Forbidden, Invalid
from core.records import SYSTEM, VIEW, Record


@dataclass(frozen=True)
class Actor:
    """Who is acting, for whom, and when it happened. With no account it is MACS itself."""

    account: Account | None
    on_behalf_of: Record | None = None
    occurred_at: datetime | None = None
    system_name: str = "MACS"

    @property
    def name(self) -> str:
        return self.account.display_name if self.account else self.system_name

    @property
    def person_id(self) -> UUID | None:
        return self.account.person_id if self.account else None

    @property
    def is_admin(self) -> bool:
        return self.account is None or self.account.administers

    @property
    def speaker_id(self) -> UUID | None:
        """The person whose word this is: the one acted for, or else the account's own."""
        return self.on_behalf_of.id if self.on_behalf_of else self.person_id

    @property
    def speaker(self) -> str:
        return str(self.on_behalf_of or self.name)

    def now(self, *, not_before: datetime | None = None) -> datetime:
        """When the action happened, which is earlier than now for traffic that is logged late."""
        if not_before is None:
            return self.occurred_at or timezone.now()
        if self.occurred_at and self.occurred_at < not_before:
            raise Invalid(
                f"That is before it began, at {not_before.isoformat(timespec='seconds')}.",
                code="out_of_order",
                field="occurred_at",
            )
        return max(self.now(), not_before)

    def no_earlier_than(self, moment: datetime | None) -> "Actor":
        """For what is never refused for its time, since what it follows may be logged late too."""
        is_early = moment and self.occurred_at and self.occurred_at < moment
        return replace(self, occurred_at=moment) if is_early else self

    def by_authority(self) -> "Actor":
        """For the steps of an action that has checked a right which covers them all."""
        return Actor(None, self.on_behalf_of, self.occurred_at, self.name)

    def may(self, right: str, record: Record) -> bool:
        return self.account is None or Viewer.of(self.account).may(right, record.scope)

    def belongs_to(self, agency: Record) -> bool:
        """Also with a token for one incident, which cannot read the agency's own records."""
        if self.account is None:
            return True
        unconfined = copy(self.account)
        unconfined.confined_to = None
        return Viewer.of(unconfined).may(VIEW, agency.scope)

    def may_see(self, record: Record) -> bool:
        return self.may(record.read_right, record)

    def authorize(self, right: str, record: Record) -> None:
        """Lock the record's scope, read the record afresh, and insist on a right there."""
        lock(record)
        if self.account is None:
            return
        catch_up_access(record.scope)
        viewer, scope = Viewer.of(self.account), record.scope
        grants = viewer.grants_within(scope)
        if not viewer.may(record.read_right, scope, grants):
            raise not_found(type(record))
        if not viewer.may(right, scope, grants):
            raise lacks(right)
        if self.acts_for_another and not viewer.may(RECORD_FOR_OTHERS, scope, grants):
            raise Forbidden(
                "You may not record on someone else's behalf here.", field="on_behalf_of"
            )

    def authorize_administrator(self) -> None:
        """Lock the system scope, and insist on being an administrator of the installation."""
        if not self.is_admin:
            raise Forbidden("Only an administrator of MACS may do this.")
        lock_scopes(SYSTEM)

    @property
    def acts_for_another(self) -> bool:
        return self.on_behalf_of is not None and self.on_behalf_of.id != self.person_id


def lacks(right: str) -> Forbidden:
    return Forbidden(f"You do not have the right to {right.replace('_', ' ')} here.", right=right)


# Deadlines and followers act as this.
MACS = Actor(None)
# Whoever can run the `macs` command can also read the store, so no right is withheld.
COMMAND_LINE = Actor(None, system_name="Command line")
