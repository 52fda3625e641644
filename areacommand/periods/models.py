from django.db import models

from areacommand.oversight.models import AreaCommand
from incidents.base.periods.models import HAS_LENGTH, IS_CURRENT, Period


class AreaPeriod(Period):
    """An operational period of an area command."""

    subject_kind = "area_period"
    scope_column = "area_command_id"

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.CheckConstraint(condition=HAS_LENGTH, name="area_period_has_length"),
            models.UniqueConstraint(
                fields=["area_command"], condition=IS_CURRENT, name="one_current_area_period"
            ),
        ]
