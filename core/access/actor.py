from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from uuid import UUID

from django.utils import timezone

from core.access.grants import refresh_pending_access
from core.access.policy import Viewer, not_found
from core.access.roles import RECORD_FOR_OTHERS
from core.accounts.models import Account
from core.journal.locks import lock, lock_scopes
from core.problems import Forbidden, Invalid
from core.records import SYSTEM, VIEW, Record


@dataclass(frozen=True)
class Actor:
    """Who is acting, on whose behalf, and when. An actor without an account is MACS itself."""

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
        return self.account is None or self.account.has_admin_access

    @property
    def responsible_person_id(self) -> UUID | None:
        """The person responsible: the one being acted for, or else the account's own person."""
        return self.on_behalf_of.id if self.on_behalf_of else self.person_id

    @property
    def responsible_name(self) -> str:
        return str(self.on_behalf_of or self.name)

    def now(self, *, not_before: datetime | None = None) -> datetime:
        """Return when the action happened. For a late entry, this is earlier than now."""
        if not_before is None:
            return self.occurred_at or timezone.now()
        if self.occurred_at and self.occurred_at < not_before:
            raise Invalid(
                f"That time is before the start, {not_before.isoformat(timespec='seconds')}.",
                code="out_of_order",
                field="occurred_at",
            )
        return max(self.now(), not_before)

    def no_earlier_than(self, moment: datetime | None) -> "Actor":
        """Return an actor whose time is no earlier than `moment`.

        Use this for actions that must never be rejected as out of order, because the earlier action
        may have been logged late too.
        """
        is_early = moment and self.occurred_at and self.occurred_at < moment
        return replace(self, occurred_at=moment) if is_early else self

    def as_system(self) -> "Actor":
        """Return an actor that skips rights checks, for steps that one earlier check covers."""
        return Actor(None, self.on_behalf_of, self.occurred_at, self.name)

    def may(self, right: str, record: Record) -> bool:
        return self.account is None or Viewer.of(self.account).may(right, record.scope)

    def belongs_to(self, agency: Record) -> bool:
        """Return whether the actor is a member of the agency.

        This also works with a single-incident token, which cannot read the agency's own records.
        """
        if self.account is None:
            return True
        unrestricted = copy(self.account)
        unrestricted.limited_to_incident = None
        return Viewer.of(unrestricted).may(VIEW, agency.scope)

    def may_see(self, record: Record) -> bool:
        return self.may(record.read_right, record)

    def authorize(self, right: str, record: Record) -> None:
        """Lock the record's scope, reload the record, and require a right in that scope."""
        lock(record)
        if self.account is None:
            return
        refresh_pending_access(record.scope)
        viewer, scope = Viewer.of(self.account), record.scope
        grants = viewer.grants_within(scope)
        if not viewer.may(record.read_right, scope, grants):
            raise not_found(type(record))
        if not viewer.may(right, scope, grants):
            raise missing_right_error(right)
        if self.acts_for_another and not viewer.may(RECORD_FOR_OTHERS, scope, grants):
            raise Forbidden(
                "You do not have permission to make entries for someone else here.",
                field="on_behalf_of",
            )

    def authorize_administrator(self) -> None:
        """Require an administrator of the installation, and lock the system scope."""
        if not self.is_admin:
            raise Forbidden("Only a MACS administrator can do this.")
        lock_scopes(SYSTEM)

    @property
    def acts_for_another(self) -> bool:
        return self.on_behalf_of is not None and self.on_behalf_of.id != self.person_id


def missing_right_error(right: str) -> Forbidden:
    return Forbidden(f"You do not have permission to {right.replace('_', ' ')} here.", right=right)


# The actor that deadlines and followers use.
MACS = Actor(None)
# Anyone who can run the `macs` command can also read the database, so this actor has every right.
COMMAND_LINE = Actor(None, system_name="Command line")
