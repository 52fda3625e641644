from django.db import models

from agencies.people.models import Person
from agencies.profiles.profile import BRIEFING_ITEMS
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.command.commanders.models import Command, Commander

PENDING = models.Q(status__in=["offered", "briefed"])
DONE = models.Q(status__in=["accepted", "announced"])


class CommandTransfer(IncidentRecord):
    """A transfer of command. The outgoing commander keeps command until it is accepted."""

    class Kind(models.TextChoices):
        TRANSFER = "transfer"
        PASS = "pass"
        ASSUMPTION = "assumption"

    class Status(models.TextChoices):
        OFFERED = "offered"
        BRIEFED = "briefed"
        ACCEPTED = "accepted"
        ANNOUNCED = "announced"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "command_transfer"
    when_merged = WhenMerged.STAYS

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.TRANSFER)
    command = models.ForeignKey(Command, models.PROTECT, related_name="transfers")
    commander = models.ForeignKey(
        Commander, models.PROTECT, related_name="transfers", help_text="The outgoing commander."
    )
    person = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text=(
            "The incoming commander, or null while a pass is waiting for the next unit to arrive."
        ),
    )
    name = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.OFFERED)
    briefing = models.JSONField(default=dict, blank=True)
    reason = models.TextField(
        max_length=2000,
        blank=True,
        help_text="Why command was assumed, or why the briefing was waived.",
    )
    next_assignment = models.CharField(
        max_length=500, blank=True, help_text="The outgoing commander's next assignment."
    )
    offered_at = models.DateTimeField()
    briefed_at = models.DateTimeField(null=True, blank=True)
    accepted_at = models.DateTimeField(null=True, blank=True)
    announced_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["commander"], condition=PENDING, name="one_offer")
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of command to {self.name or 'the next to arrive'}"

    @property
    def briefed_items(self) -> list[tuple[str, str]]:
        briefing = self.briefing
        return [
            (label, briefing[item]) for item, label in BRIEFING_ITEMS.items() if briefing.get(item)
        ]

    @property
    def is_pending(self) -> bool:
        return self.status in {self.Status.OFFERED, self.Status.BRIEFED}
