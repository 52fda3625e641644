from django.db import models

from core.records import AnyScopeRecord


class Advisory(AnyScopeRecord):
    """A warning about something that is allowed but should be reviewed.

    It opens and clears automatically as the data changes.
    """

    class Status(models.TextChoices):
        OPEN = "open"
        CLEARED = "cleared"

    subject_kind = "advisory"

    code = models.CharField(max_length=60, help_text="The rule's code.")
    about = models.CharField(max_length=80, help_text="The kind and id of the record it concerns.")
    message = models.TextField()
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    opened_at = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True, blank=True)
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    acknowledged_by = models.CharField(max_length=200, blank=True)
    reason = models.TextField(blank=True, help_text="Why it was acknowledged.")

    class Meta:
        verbose_name_plural = "advisories"
        constraints = [
            models.UniqueConstraint(
                fields=["scope_id", "code", "about"],
                condition=models.Q(status="open"),
                name="one_advisory_for_each_cause",
            )
        ]

    def __str__(self) -> str:
        return self.message
