"""Striking an entry that was a mistake.

Its row is removed, so that no list, total or constraint can count it. The journal keeps all of it.
"""

from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass
from inspect import signature
from typing import Any
from uuid import UUID

from django.db.models import Model, Q, Subquery

from core.access.actor import Actor
from core.access.grants import drop_access
from core.accounts.models import Account, Token
from core.corrections.dependents import HANDLERS, in_use, references_to, users_of
from core.corrections.strike_terms import STRIKABLE, SYSTEM_MADE, May, Step, not_strikable
from core.deadlines.models import Deadline
from core.deadlines.timers import cancel_deadline
from core.imports.models import Import
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.journal.models import Event
from core.journal.struck import strike_of
from core.journal.work import action, current_work
from core.ordering import run_order
from core.problems import Conflict, Forbidden
from core.records import Record, Scope
from core.rules.advisories import clear_advisory
from core.rules.models import Advisory

not_strikable(Advisory, Deadline, because=SYSTEM_MADE)
not_strikable(Account, because="The journal names it as an author. Deactivate it.")
not_strikable(Token, because="It shows who could sign in. Revoke it.")
not_strikable(Import, because="It shows that a file was read. Strike the entries that it made.")

_after_any_strike: list[Callable[[Record], None]] = []


@dataclass(frozen=True)
class Strike:
    """A strike in progress. It may take several records."""

    actor: Actor
    reason: str

    def remove(self, record: Model) -> None:
        """Remove a record and its parts. The caller has already checked rights and guards."""
        if not isinstance(record, Record):
            record.delete()
            return
        self._free_from_dependents(record)
        _drop_clocks_and_warnings(record)
        record.reread()
        writing.remove(self.actor, record, self.reason)
        if isinstance(record, Scope):
            drop_access(record)
        if (terms := STRIKABLE.get(type(record))) and terms.then:
            terms.then(self, record)
        for correct in _after_any_strike:
            correct(record)

    def _free_from_dependents(self, record: Record) -> None:
        for dependent, field in references_to(record):
            if handler := HANDLERS.get((type(dependent), field)):
                handler(self, dependent, record)
            # One that was struck in place no longer counts, so it must not stand in the way.
            elif strike_of(dependent.pk):
                self.remove(dependent)
        if users := users_of(record):
            raise in_use(self.actor, record, users)


@action
def strike_record(*, actor: Actor, record: Record, reason: str) -> Record:
    """Strike an entry that was a mistake, along with its parts.

    It stops counting anywhere, and stays in the journal. The response is the record as it was.
    """
    actor.authorize(record.read_right, record)
    if actor.account and not may_strike(actor.may, actor.account.id, record):
        raise Forbidden(f"You do not have permission to strike this {record._meta.verbose_name}.")
    strike, terms = Strike(actor, reason), STRIKABLE[type(record)]
    if terms.first:
        terms.first(strike, record)
    # A follower of one record needs its row, so those have their last turn now.
    queue_followers(record)
    current_work().run_changing_followers()
    strike.remove(record)
    return record


def may_strike(may: May, account_id: UUID, record: Record) -> bool:
    terms = STRIKABLE.get(type(record))
    if terms is None:
        return False
    return terms.permit(may, record) or bool(
        terms.or_author and may(terms.or_author, record) and _is_sole_author(account_id, record)
    )


def ending(end: Callable[..., object]) -> Step[Any]:
    """Return a first step that ends a current tenure with its ordinary action."""

    def end_if_current(strike: Strike, tenure: Any) -> None:
        if not tenure.ended_at:
            reason = {"reason": strike.reason} if "reason" in signature(end).parameters else {}
            end(actor=strike.actor, **{tenure.subject_kind: tenure}, **reason)

    return end_if_current


def after_any_strike(correct: Callable[[Record], None]) -> Callable[[Record], None]:
    """Register a function that corrects text that was written from entries of many kinds."""
    insort(_after_any_strike, correct, key=run_order)
    return correct


def was_made_by(made: Record, entry: Record) -> bool:
    """Return whether a write to the entry made the other record, as a check-in makes a new unit.

    The events of one action share their time of recording.
    """
    first = Event.objects.filter(subject_id=made.id).order_by("seq").values("recorded_at")[:1]
    return Event.objects.filter(subject_id=entry.id, recorded_at=Subquery(first)).exists()


def cannot_strike(detail: str, next_step: str) -> Conflict:
    return Conflict(detail, code="cannot_strike", next_step=next_step)


def _is_sole_author(account_id: UUID, record: Record) -> bool:
    events = Event.objects.filter(subject_id=record.id).order_by("seq")
    author, *editors = events.values_list("actor_id", flat=True)
    return author == account_id and set(editors) <= {account_id, None}


def _drop_clocks_and_warnings(record: Record) -> None:
    its_own = Q(about=str(record.ref)) | Q(scope_id=record.id)
    for deadline in Deadline.objects.filter(its_own, status=Deadline.Status.PENDING):
        lock(deadline)
        cancel_deadline(deadline)
    for advisory in Advisory.objects.filter(its_own, status=Advisory.Status.OPEN):
        lock(advisory)
        clear_advisory(advisory)
