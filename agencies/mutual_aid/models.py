from django.core.validators import MaxValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind, format_count
from agencies.jurisdictions.models import Jurisdiction
from core.records import VIEW_DIRECTORY, Record, Tenure


class Agreement(Tenure):
    """An agency's standing agreement to lend units to another agency, or within a jurisdiction."""

    subject_kind = "agreement"
    scope_column = "agency_id"
    read_right = VIEW_DIRECTORY

    agency = models.ForeignKey(
        Agency, models.PROTECT, related_name="agreements", help_text="The lending agency."
    )
    borrower = models.ForeignKey(Agency, models.PROTECT, null=True, blank=True, related_name="+")
    jurisdiction = models.ForeignKey(
        Jurisdiction,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text=(
            "Used instead of `borrower`. Covers any incident in this jurisdiction or in one "
            "inside it."
        ),
    )
    kinds = models.JSONField(default=list, blank=True)
    is_automatic = models.BooleanField(
        default=False,
        help_text=(
            "Automatic aid: an approved allocation plan commits the agency's units without "
            "asking the agency each time."
        ),
    )
    terms = models.TextField(max_length=10_000, blank=True)
    expires_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "mutual-aid agreement"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(borrower=None) ^ models.Q(jurisdiction=None),
                name="lent_to_agency_or_place",
            )
        ]

    def __str__(self) -> str:
        return f"Aid from {self.agency} to {self.borrower or self.jurisdiction}"


class CoverageMinimum(Record):
    """The minimum number of units of one kind that an agency keeps at home for coverage."""

    subject_kind = "coverage_minimum"
    scope_column = "agency_id"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=30, choices=ResourceKind)
    units = models.PositiveSmallIntegerField(validators=[MaxValueValidator(10_000)])

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "kind"], name="one_minimum")]

    def __str__(self) -> str:
        return f"{format_count(self.units, self.kind)} at home"
