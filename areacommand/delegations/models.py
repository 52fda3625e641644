from datetime import datetime

from django.db import models

from agencies.directory.models import Agency
from core.prepared import fetch
from core.records import CURRENT, AnyScopeRecord, Scope, Tenure
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction
from incidents.logistics.requests.models import MAX_DOLLARS
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.complex_parts.queries import sharing_command

POWERS = {
    OverseenAction.SET_OBJECTIVES.value: "Set objectives",
    OverseenAction.REQUEST_RESOURCES.value: "Request and order resources",
    OverseenAction.RELEASE_RESOURCES.value: "Release resources",
    OverseenAction.APPROVE_INFORMATION.value: "Approve public information",
}


def all_powers() -> list[str]:
    return list(POWERS)


class Delegation(AnyScopeRecord, Tenure):
    """An agency's written authority, given to an area command or to an incident's commander."""

    subject_kind = "delegation"

    agency = models.ForeignKey(
        Agency,
        models.PROTECT,
        related_name="+",
        help_text="The agency that delegates its authority.",
    )
    source = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="passed_on",
        help_text="The area command's own delegation, if this one was made from it.",
    )
    signed_for = models.ForeignKey(
        Incident,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The incident that it was signed for, if it has moved with a complex.",
    )
    purpose = models.TextField(
        max_length=10_000, help_text="What is to be managed, and the intended outcome."
    )
    limits = models.TextField(max_length=10_000, blank=True)
    powers = models.JSONField(default=all_powers, blank=True)
    cost_ceiling = models.PositiveIntegerField(
        null=True, blank=True, validators=[MAX_DOLLARS], help_text="In whole dollars."
    )
    effective_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    signed_by = models.CharField(max_length=200)
    last_exception = models.TextField(
        blank=True, help_text="Who last went beyond it for life safety, since it was amended."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["scope_id", "agency"], condition=CURRENT, name="delegated_once"
            )
        ]

    def __str__(self) -> str:
        return f"Delegation from {self.agency}"

    @property
    def power_labels(self) -> list[str]:
        return [label for power, label in POWERS.items() if power in self.powers]

    def is_in_force(self, now: datetime) -> bool:
        return self.ended_at is None and self.effective_at <= now < self.expires_at


def delegations_to(scope: Scope) -> list[Delegation]:
    return fetch(
        lambda s: (
            Delegation.current_in(s).select_related("agency", "source").order_by("started_at")
        ),
        scope,
    )


def within_same_complex(column: str, incident: Incident) -> models.Q:
    """Match the incident, its complex, and every incident in that complex.

    One that has left the complex still counts for as long as it has the same commander.
    """
    parts = ComplexIncident.objects.current()
    above = parts.filter(incident=incident).values("complex")
    beside = parts.filter(models.Q(complex=incident) | models.Q(complex__in=above))
    return (
        models.Q(**{column: incident.id})
        | models.Q(**{f"{column}__in": above})
        | models.Q(**{f"{column}__in": beside.values("incident")})
        | sharing_command(column, incident)
    )


def delegations_around(incident: Incident) -> list[Delegation]:
    """Return the delegations to an incident, and to all that share its command."""
    return fetch(
        lambda i: (
            Delegation.objects.current()
            .filter(within_same_complex("scope_id", i))
            .select_related("agency")
            .order_by("started_at")
        ),
        incident,
    )
