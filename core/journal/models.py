from django.db import connection, models

from core.prepared import fetch
from core.records import Ref


class Counter(models.Model):
    """A number that increases in commit order without gaps, unlike a database sequence."""

    JOURNAL = "journal"
    # Increases when anyone's credentials or badges change, or an incident is restricted, so that
    # open sockets are rechecked and cached parts are drawn again.
    ACCESS = "access"
    # The time of the last deadline sweep, in seconds since 1970.
    SWEPT_AT = "swept at"
    # The journal's last number before the latest restore, and the number that it then skipped to.
    KEPT_UNTIL = "kept until"
    RESUMED_FROM = "resumed from"
    # How many of the journal's numbers all restores have skipped.
    SKIPPED = "skipped"
    # Followed by a year: the last serial number given to an incident of that year.
    INCIDENTS = "incident "

    name = models.CharField(primary_key=True, max_length=60)
    value = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.name} = {self.value}"

    @classmethod
    def advance(cls, name: str, by: int = 1) -> int:
        """Increment a counter and return its value.

        Its row stays locked until the transaction ends.
        """
        with connection.cursor() as cursor:
            cursor.execute(
                "INSERT INTO core_counter (name, value) VALUES (%s, %s) ON CONFLICT (name) "
                "DO UPDATE SET value = core_counter.value + excluded.value RETURNING value",
                [name, by],
            )
            return int(cursor.fetchone()[0])

    @classmethod
    def write(cls, name: str, value: int) -> None:
        cls.objects.update_or_create(name=name, defaults={"value": value})

    @classmethod
    def read(cls, *names: str) -> list[int]:
        values = dict(fetch(_values_of, names))
        return [values.get(name, 0) for name in names]


def _values_of(names: list[str]) -> models.QuerySet[Counter, tuple[str, int]]:
    return Counter.objects.filter(name__in=names).values_list("name", "value")


class Event(models.Model):
    seq = models.BigIntegerField(primary_key=True)
    type = models.CharField(max_length=80)
    scope_kind = models.CharField(max_length=40)
    scope_id = models.UUIDField()
    subject_kind = models.CharField(max_length=40)
    subject_id = models.UUIDField(db_index=True)
    actor_id = models.UUIDField(null=True)
    actor_name = models.TextField()
    on_behalf_of_id = models.UUIDField(null=True)
    on_behalf_of_name = models.TextField(blank=True)
    occurred_at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    summary = models.TextField()
    # JSON stored as text, because these exact bytes are hashed, and sent without re-encoding.
    data = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        indexes = [models.Index(fields=["scope_id", "seq"], name="event_chain")]

    def __str__(self) -> str:
        return f"event {self.seq} ({self.type})"

    @property
    def scope(self) -> Ref:
        return Ref(self.scope_kind, self.scope_id)

    @property
    def subject(self) -> Ref:
        return Ref(self.subject_kind, self.subject_id)


class Checkpoint(models.Model):
    """A signature over the last event of each chain that grew since the previous checkpoint."""

    seq = models.BigIntegerField(primary_key=True)
    previous_seq = models.BigIntegerField()
    heads = models.JSONField(help_text="Pairs of an event's seq and its hash.")
    signature = models.CharField(max_length=128)

    def __str__(self) -> str:
        return f"the checkpoint at event {self.seq}"

    @property
    def is_gap(self) -> bool:
        """Whether it attests that a restore skipped its numbers, so that they have no events."""
        return not self.heads


class WithheldEvent(models.Model):
    """An event that copied from another scope, and is shown only to those who can see that one."""

    seq = models.BigIntegerField(db_index=True)
    source_id = models.UUIDField(db_index=True)
    # The event's data without the copied parts, so that a replay can still build the record.
    data = models.TextField()

    def __str__(self) -> str:
        return f"event {self.seq}, withheld for {self.source_id}"
