"""The base classes of everything that the journal describes."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar, Self, TypeVar
from uuid import UUID, uuid4

from django.db import models
from django.db.models.signals import class_prepared
from django.dispatch import receiver
from django.utils import timezone
from django.utils.text import camel_case_to_spaces

from core.prepared import first

VIEW = "view"
# The right that every signed-in account has, everywhere.
VIEW_DIRECTORY = "view_directory"

R = TypeVar("R", bound="Record")

RECORD_TYPES: dict[str, type["Record"]] = {}


@dataclass(frozen=True, order=True)
class Ref:
    """A record's kind and id, written `incident:0b9f...`."""

    kind: str
    id: UUID

    def __str__(self) -> str:
        return f"{self.kind}:{self.id}"

    @classmethod
    def parse(cls, text: str) -> Self:
        kind, _, identifier = text.partition(":")
        return cls(kind, UUID(identifier))

    def is_scope(self) -> bool:
        model = RECORD_TYPES.get(self.kind, Record)
        return issubclass(model, Scope) and model._default_manager.filter(pk=self.id).exists()

    def fetch(self) -> "Record":
        return RECORD_TYPES[self.kind].with_id(self.id)


# The scope of records that belong to the whole installation.
SYSTEM = Ref("system", UUID(int=0))


class Record(models.Model):
    """A model whose changes are journaled.

    It belongs to one scope, which decides who can see it.
    """

    # The name of this kind of record in events and references. It is stored, so it never changes.
    subject_kind: ClassVar[str]
    # The column that holds the scope's id; None for the system scope.
    scope_column: ClassVar[str | None] = None
    # For a kind that can belong to a scope of a second kind, the column that then holds its id.
    other_scope_column: ClassVar[str] = ""
    # The right that a reader needs in that scope.
    read_right: ClassVar[str] = VIEW
    # Whether someone who cannot read the record can still refer to it by id, as from a printed
    # card.
    can_reference_by_id: ClassVar[bool] = False
    # The field that holds its effective time, if that can be before the record was entered.
    effective_time_field: ClassVar[str] = ""

    id = models.UUIDField(primary_key=True, default=uuid4)
    revision = models.PositiveIntegerField(
        default=0, help_text="Increases with each change. Used as the ETag."
    )
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    @classmethod
    def with_id(cls, pk: UUID) -> Self:
        found: Self | None = first(lambda model, pk: model._default_manager.filter(pk=pk), cls, pk)
        if found is None:
            raise cls.DoesNotExist(pk)
        return found

    def reread(self) -> None:
        """Like `refresh_from_db`, but without rebuilding the query each time."""
        fresh = vars(self.with_id(self.id))
        vars(self).update({each.attname: fresh[each.attname] for each in self._meta.fields})
        vars(self).pop("_prefetched_objects_cache", None)
        self._state.fields_cache.clear()

    @property
    def ref(self) -> Ref:
        return Ref(self.subject_kind, self.id)

    @property
    def scope(self) -> Ref:
        if self.scope_column is None:
            return SYSTEM
        if (column := self.other_scope_column) and (other := getattr(self, column)):
            return Ref(column.removesuffix("_id"), other)
        return Ref(self.scope_kind_of_type(), getattr(self, self.scope_column))

    @classmethod
    def scope_kind_of_type(cls) -> str:
        return cls.scope_column.removesuffix("_id") if cls.scope_column else SYSTEM.kind


@receiver(class_prepared)
def _register(sender: type[models.Model], **kwargs: Any) -> None:
    if issubclass(sender, Record):
        if "subject_kind" not in vars(sender):
            # Code written for release 0.1.0 relies on this default. The project's own does not.
            sender.subject_kind = camel_case_to_spaces(sender.__name__).replace(" ", "_")
        RECORD_TYPES[sender.subject_kind] = sender


def kinds_of(base: type[R]) -> list[type[R]]:
    """Return `base` if it is a concrete record class, or its concrete subclasses if not."""
    return [model for model in RECORD_TYPES.values() if issubclass(model, base)]


class Scope(Record):
    """A record that other records belong to. Locks, access and hash chains are all per scope."""

    scope_column = "id"
    # If False, an administrator needs a grant like anyone else.
    open_to_administrator: ClassVar[bool] = True

    class Meta:
        abstract = True

    @classmethod
    def scope_kind_of_type(cls) -> str:
        return cls.subject_kind

    def was_concealed_after(self, moment: datetime) -> bool:
        """Return whether the scope has since been hidden from people who could see it then."""
        return False


class AnyScopeRecord(Record):
    """A record that can belong to a scope of any kind."""

    scope_column = "scope_id"

    scope_kind = models.CharField(max_length=40)
    scope_id = models.UUIDField(db_index=True)

    class Meta:
        abstract = True

    @property
    def scope(self) -> Ref:
        return Ref(self.scope_kind, self.scope_id)

    @classmethod
    def within(cls, scope: Scope, **details: Any) -> Self:
        return cls(scope_kind=scope.subject_kind, scope_id=scope.id, **details)


TenureT = TypeVar("TenureT", bound="Tenure")

# The condition for constraints that apply only to tenures that have not ended.
CURRENT = models.Q(ended_at=None)


class TenureQuerySet(models.QuerySet[TenureT]):
    def current(self) -> Self:
        return self.filter(CURRENT)


class Tenure(Record):
    """Something held for a period of time, such as a position. It stays on record when it ends."""

    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)

    objects = TenureQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def current_in(cls, scope: Scope) -> models.QuerySet[Self]:
        records: models.QuerySet[Any] = cls._default_manager.all()
        return records.filter(CURRENT, **{str(cls.scope_column): scope.id})
