from datetime import datetime, timedelta
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from agencies.jurisdictions.home import installation_zone, zone_of
from agencies.jurisdictions.models import Jurisdiction
from core.link_secrets import secret_for
from core.records import Record, Ref, Scope, Tenure
from incidents.base.incident.models import Incident
from mac.eoc.boards.design.columns import STATUS, Choice, Column
from mac.eoc.staffing.models import Eoc

UPDATE_BOARD = "update_the_board"
MANAGE_BOARD = "manage_the_board"
SHARE_BOARD = "share_the_board"
PUBLISH_ROWS = "show_rows_to_the_public"

MINUTES_IN_A_YEAR = 525_600


class StatusBoard(Scope):
    """An EOC's or an incident's status board.

    It is a scope of its own, so that it can have fewer readers than its owner, and so that
    thousands of rows neither fill the owner's log nor hold its lock.
    """

    class Kind(models.TextChoices):
        SHELTERS = "shelters"
        LIFELINES = "lifelines", "Community Lifelines"
        FACILITIES = "facilities", "Hospitals and critical facilities"
        OUTAGES = "outages", "Utility outages"
        DISTRIBUTION = "distribution", "Points of distribution"
        DAMAGE = "damage", "Damage assessment"
        DECLARATIONS = "declarations"
        CUSTOM = "custom"

    class Circle(models.TextChoices):
        EVERYONE = "everyone", "Everyone who can see the EOC or incident"
        STAFF = "staff", "Its staff"
        MANAGERS = "managers", "Its managers"

    subject_kind = "board"
    # Administrators have whatever access the owner gives them.
    open_to_administrator = False

    eoc = models.ForeignKey(Eoc, models.PROTECT, null=True, blank=True, related_name="boards")
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.CUSTOM)
    name = models.CharField(max_length=200)
    columns = models.JSONField(default=list)
    stale_minutes = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(MINUTES_IN_A_YEAR)],
        help_text="How long a row can go without a report. If null, rows never turn stale.",
    )
    readers = models.CharField(max_length=20, choices=Circle, default=Circle.EVERYONE)
    updaters = models.CharField(max_length=20, choices=Circle, default=Circle.STAFF)
    retired_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "board"

    def __str__(self) -> str:
        return self.name

    @property
    def owner(self) -> Eoc | Incident:
        owner = self.eoc or self.incident
        assert owner
        return owner

    @property
    def owner_ref(self) -> Ref:
        return Ref("eoc", self.eoc_id) if self.eoc_id else self.owner.ref

    @property
    def owner_name(self) -> str:
        return self.incident.marked_name if self.incident else self.owner.name

    @property
    def time_zone(self) -> str:
        if isinstance(self.owner, Incident):
            return self.owner.time_zone
        place = self.owner.jurisdictions.order_by("code").first()
        return zone_of(place) or installation_zone()

    @property
    def all_columns(self) -> list[Column]:
        # Every row asks for these, so they are built again only when `columns` is replaced.
        stored, built = vars(self).get("_built_columns", (None, ()))
        if stored is not self.columns:
            built = [Column.from_json(each) for each in self.columns]
            vars(self)["_built_columns"] = self.columns, built
        return list(built)

    @property
    def shown_columns(self) -> list[Column]:
        return [each for each in self.all_columns if not each.is_retired]

    def column(self, key: str) -> Column | None:
        return next((each for each in self.all_columns if each.key == key), None)

    @property
    def statuses(self) -> tuple[Choice, ...]:
        return column.choices if (column := self.column(STATUS)) else ()

    @property
    def is_in_use(self) -> bool:
        return not self.retired_at and (self.incident is None or self.incident.is_open)

    @property
    def can_be_public(self) -> bool:
        """An incident's board never is, so nothing restricted or from an exercise can go out."""
        return bool(self.eoc_id) and self.kind in {self.Kind.SHELTERS, self.Kind.DISTRIBUTION}

    def stale_condition(self) -> models.Q:
        if self.stale_minutes is None or self.retired_at:
            return models.Q(pk=None)
        cutoff = timezone.now() - timedelta(minutes=self.stale_minutes)
        settled = [each.value for each in self.statuses if each.is_settled]
        return models.Q(reported_at__lte=cutoff) & ~models.Q(status__in=settled)

    def was_concealed_after(self, moment: datetime) -> bool:
        return self.owner.was_concealed_after(moment)


class BoardRow(Record):
    """One thing that a board tracks, such as a shelter or a damaged building."""

    subject_kind = "board_row"
    scope_column = "board_id"

    board = models.ForeignKey(StatusBoard, models.PROTECT, related_name="rows")
    cells = models.JSONField(default=dict, blank=True, help_text="Each value, by column key.")
    # These five are copied from the cells, so that SQL can sort, filter and count quickly.
    name = models.CharField(max_length=200)
    status = models.CharField(max_length=40, blank=True)
    words = models.TextField(blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    jurisdiction = models.ForeignKey(
        Jurisdiction, models.PROTECT, null=True, blank=True, related_name="+"
    )
    external_id = models.CharField(
        max_length=200, blank=True, help_text="The row's id in the system that it came from."
    )
    reported_at = models.DateTimeField(
        null=True, blank=True, help_text="When it was last updated or confirmed."
    )
    reported_by = models.CharField(max_length=300, blank=True)
    cell_times = models.JSONField(
        default=dict, blank=True, help_text="When each cell's value was reported."
    )
    late_cells = models.JSONField(
        default=dict,
        blank=True,
        help_text="Values that arrived after a newer one and were not used, each with its "
        "`value`, `at` and `by`. The cell's next update, or a confirmation, clears them.",
    )
    published_cells = models.JSONField(
        default=dict, blank=True, help_text="The words that were approved for the public."
    )
    published_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "row"
        indexes = [
            models.Index(fields=["board", "status", "jurisdiction"], name="board_row_totals"),
            models.Index(fields=["board", "created_at"], name="board_row_order"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def time_zone(self) -> str:
        return self.board.time_zone

    @property
    def status_choice(self) -> Choice:
        return next(each for each in self.board.statuses if each.value == self.status)

    @property
    def stale_at(self) -> datetime | None:
        board, is_settled = self.board, self.status_choice.is_settled
        if is_settled or board.retired_at or not (board.stale_minutes and self.reported_at):
            return None
        return self.reported_at + timedelta(minutes=board.stale_minutes)

    @property
    def is_stale(self) -> bool:
        return (moment := self.stale_at) is not None and moment <= timezone.now()

    def cell(self, key: str) -> Any:
        """Return a cell's value, or None if it is empty or its column is retired."""
        column = self.board.column(key)
        return self.cells.get(key) if column and not column.is_retired else None


class BoardLink(Tenure):
    """The link with which an outside partner updates its own rows, with no account."""

    subject_kind = "board_link"
    scope_column = "board_id"
    read_right = SHARE_BOARD

    board = models.ForeignKey(StatusBoard, models.PROTECT, related_name="links")
    partner = models.CharField(max_length=200, help_text="Its updates are journaled under this.")
    rows = models.ManyToManyField(BoardRow, related_name="links", blank=True)
    can_add_rows = models.BooleanField(default=False)
    expires_at = models.DateTimeField()

    class Meta:
        verbose_name = "partner link"

    def __str__(self) -> str:
        return f"Link for {self.partner}"

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()

    @property
    def time_zone(self) -> str:
        return self.board.time_zone

    @property
    def secret(self) -> str:
        return secret_for(self)
