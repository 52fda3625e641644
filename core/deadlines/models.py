from django.db import models

from core.records import AnyScopeRecord


class Deadline(AnyScopeRecord):
    """Something that MACS will do at a set time. It runs exactly once, even if it runs late."""

    class Status(models.TextChoices):
        PENDING = "pending"
        PASSED = "passed"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "deadline"

    kind = models.CharField(max_length=60)
    about = models.CharField(max_length=80, help_text="The kind and id of the record it concerns.")
    summary = models.TextField()
    due_at = models.DateTimeField()
    status = models.CharField(max_length=20, choices=Status, default=Status.PENDING)
    # When to run it next: the due time, or a later time after a failure.
    attempt_at = models.DateTimeField()
    failures = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["about", "kind"], condition=models.Q(status="pending"), name="deadline_once"
            )
        ]
        indexes = [
            models.Index(fields=["scope_id", "status"], name="deadlines_of_a_scope"),
            models.Index(fields=["status", "attempt_at"], name="deadlines_due"),
        ]

    def __str__(self) -> str:
        return self.summary
