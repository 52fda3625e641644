from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.people.models import Posting
from agencies.positions.catalog import POSITIONS
from core.records import CURRENT, VIEW_DIRECTORY, Scope

DAYS = [MinValueValidator(1), MaxValueValidator(366)]


def team_positions() -> list[tuple[str, str]]:
    return [(code, each.title) for code, each in POSITIONS.items() if not each.repeats]


class Team(Scope):
    """An incident management team. Any account can look it up, but its roster is private."""

    subject_kind = "team"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=200)
    agency = models.ForeignKey(
        Agency, models.PROTECT, related_name="teams", help_text="The sponsoring agency."
    )
    type = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="A Type 1 team manages the most complex incidents.",
    )
    is_available = models.BooleanField(default=True)
    on_call_from = models.DateTimeField(
        null=True, blank=True, help_text="The start of any one of the team's on-call periods."
    )
    on_call_days = models.PositiveSmallIntegerField(default=7, validators=DAYS)
    rotation_days = models.PositiveSmallIntegerField(
        default=21,
        validators=DAYS,
        help_text=(
            "The number of days from the start of one on-call period to the start of the next."
        ),
    )

    class Meta:
        verbose_name = "incident management team"

    def __str__(self) -> str:
        return self.name


class TeamMember(Posting):
    """A person's time in one position on a team's roster."""

    class Standing(models.TextChoices):
        PRIMARY = "primary"
        ALTERNATE = "alternate"
        TRAINEE = "trainee"

    subject_kind = "team_member"
    scope_column = "team_id"

    team = models.ForeignKey(Team, models.PROTECT, related_name="members")
    position = models.CharField(max_length=60, choices=team_positions)
    standing = models.CharField(max_length=20, choices=Standing, default=Standing.PRIMARY)
    is_available = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["team", "position"],
                condition=CURRENT & models.Q(standing="primary"),
                name="one_primary",
            ),
            models.UniqueConstraint(
                fields=["team", "position", "person"], condition=CURRENT, name="rostered_once"
            ),
        ]
