from django.db import models

from agencies.jurisdictions.models import Jurisdiction
from agencies.people.models import Posting
from areacommand.oversight.models import Ranked
from core.records import CURRENT, Scope


class Eoc(Scope):
    """An emergency operations centre. Its staff see the incidents in its jurisdictions."""

    name = models.CharField(max_length=200)
    location = models.CharField(max_length=500, blank=True)
    jurisdictions = models.ManyToManyField(Jurisdiction, related_name="eocs", blank=True)

    class Meta:
        verbose_name = "EOC"

    def __str__(self) -> str:
        return self.name


class EocMember(Posting):
    """A person's time on an EOC's staff. A manager also chooses the staff."""

    class Role(models.TextChoices):
        STAFF = "staff"
        MANAGER = "manager"

    scope_column = "eoc_id"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="members")
    role = models.CharField(max_length=20, choices=Role, default=Role.STAFF)

    class Meta:
        verbose_name = "EOC membership"
        constraints = [
            models.UniqueConstraint(
                fields=["eoc", "person"], condition=CURRENT, name="eoc_member_once"
            )
        ]


class EocPriority(Ranked):
    """The rank that an EOC gives an incident. It is seen only by those who see the incident."""

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="priorities")

    class Meta:
        verbose_name = "EOC priority"
        verbose_name_plural = "EOC priorities"
        constraints = [models.UniqueConstraint(fields=["eoc", "incident"], name="ranked_once")]

    def __str__(self) -> str:
        return f"Priority {self.priority}"
