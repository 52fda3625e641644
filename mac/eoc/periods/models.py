from django.db import models

from incidents.base.periods.models import HAS_LENGTH, IS_CURRENT, Period
from mac.eoc.staffing.models import Eoc, EocRecord


class EocPeriod(Period):
    """An operational period of an EOC."""

    subject_kind = "eoc_period"
    scope_column = "eoc_id"
    # The cycle's meetings plan tactics, which an EOC never does.
    has_planning_cycle = False

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "EOC period"
        constraints = [
            models.CheckConstraint(condition=HAS_LENGTH, name="eoc_period_has_length"),
            models.UniqueConstraint(
                fields=["eoc"], condition=IS_CURRENT, name="one_current_eoc_period"
            ),
        ]


class EocObjective(EocRecord):
    """Something that an EOC means to achieve. It carries forward until it is met or dropped."""

    class Status(models.TextChoices):
        OPEN = "open"
        MET = "met"
        DROPPED = "dropped"

    subject_kind = "eoc_objective"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="objectives")
    period = models.ForeignKey(
        EocPeriod,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The first period that it is for. The default is the current one, if any.",
    )
    text = models.CharField(max_length=500)
    is_exercise = models.BooleanField(default=False)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    outcome = models.TextField(max_length=2000, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "EOC objective"

    def __str__(self) -> str:
        return self.text
