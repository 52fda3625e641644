from django.db import models

from incidents.register.models import Incident, IncidentRecord
from incidents.resources.models import CheckIn

UNDER_WAY = models.Q(status__in=["scheduled", "open"])

# Who can be asked to sign a check-out, by position.
SIGN_OFFS = {
    "supply_unit_leader": "Supply unit",
    "communications_unit_leader": "Communications unit",
    "facilities_unit_leader": "Facilities unit",
    "ground_support_unit_leader": "Ground support unit",
    "time_unit_leader": "Time unit",
    "documentation_unit_leader": "Documentation unit",
    "demobilization_unit_leader": "Demobilization unit",
}


class Demobilization(IncidentRecord):
    """The planned release of one resource. A timer opens it; only command releases."""

    class Status(models.TextChoices):
        SCHEDULED = "scheduled"
        OPEN = "open"
        COMPLETED = "completed"
        CANCELLED = "cancelled"

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="demobilizations")
    release_at = models.DateTimeField()
    opens_at = models.DateTimeField(
        help_text="When its check-out begins. By default an hour before its release."
    )
    destination = models.CharField(max_length=500, blank=True)
    travel_method = models.CharField(max_length=200, blank=True)
    arrives_at = models.DateTimeField(
        null=True, blank=True, help_text="At home, or where it goes next."
    )
    reassign_to = models.ForeignKey(
        Incident,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Instead of home.",
    )
    approved_by = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    notified = models.CharField(max_length=500, blank=True, help_text="Who was told.")
    notified_at = models.DateTimeField(null=True, blank=True)
    required_sign_offs = models.JSONField(default=list, blank=True)
    sign_offs = models.JSONField(default=list, blank=True)
    waived_because = models.TextField(max_length=2000, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.SCHEDULED)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["check_in"], condition=UNDER_WAY, name="one_demobilization_under_way"
            )
        ]

    def __str__(self) -> str:
        return f"Demobilization of {self.check_in}"

    @property
    def unsigned(self) -> dict[str, str]:
        lacking = set(self.required_sign_offs) - {each["position"] for each in self.sign_offs}
        return {position: name for position, name in SIGN_OFFS.items() if position in lacking}

    @property
    def signed(self) -> list[str]:
        return [SIGN_OFFS[each["position"]] for each in self.sign_offs]
