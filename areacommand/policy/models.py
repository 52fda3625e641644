from django.db import models

from core.records import AnyScopeRecord


class PolicyIssue(AnyScopeRecord):
    """A question for an area command or a MAC group. Decided issues make up its decision log."""

    class Status(models.TextChoices):
        OPEN = "open"
        ESCALATED = "escalated"
        DECIDED = "decided"

    subject_kind = "policy_issue"

    title = models.CharField(max_length=200)
    background = models.TextField(max_length=10_000, blank=True)
    raised_by = models.CharField(max_length=200)
    raised_at = models.DateTimeField()
    escalated_from = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+"
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    decision = models.TextField(max_length=10_000, blank=True)
    decided_by = models.CharField(max_length=500, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.title
