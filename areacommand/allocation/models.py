from django.db import models

from core.records import AnyScopeRecord


class Allocation(AnyScopeRecord):
    """An allocation plan that an area command or EOC approved, with the fills that it created."""

    subject_kind = "allocation"

    fills = models.JSONField()
    approved_by = models.CharField(max_length=200)
    approved_at = models.DateTimeField()
    reason = models.TextField(max_length=2000, blank=True)

    def __str__(self) -> str:
        return f"Allocation of {len(self.fills)} {'unit' if len(self.fills) == 1 else 'units'}"
