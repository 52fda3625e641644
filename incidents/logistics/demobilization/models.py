from django.db import models

from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

UNDER_WAY = models.Q(status__in=["scheduled", "open"])

# The positions that can be required to sign a check-out.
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
    """The planned release of one resource.

    A timer opens the check-out, but only command can release the resource.
    """

    class Status(models.TextChoices):
        SCHEDULED = "scheduled"
        OPEN = "open"
        COMPLETED = "completed"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "demobilization"
    when_merged = WhenMerged.HAS_STEP

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="demobilizations")
    release_at = models.DateTimeField()
    opens_at = models.DateTimeField(
        help_text="When check-out begins. The default is an hour before the release."
    )
    destination = models.CharField(max_length=500, blank=True)
    travel_method = models.CharField(max_length=200, blank=True)
    arrives_at = models.DateTimeField(
        null=True, blank=True, help_text="The estimated arrival at home or at the next incident."
    )
    reassign_to = models.ForeignKey(
        Incident,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The incident that the resource goes to instead of returning home.",
    )
    approved_by = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    notified = models.CharField(max_length=500, blank=True, help_text="Who was notified.")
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
        missing = set(self.required_sign_offs) - {each["position"] for each in self.sign_offs}
        return {position: name for position, name in SIGN_OFFS.items() if position in missing}

    @property
    def signed(self) -> list[str]:
        return [SIGN_OFFS[each["position"]] for each in self.sign_offs]
