from uuid import UUID

from django.db.models import Q, QuerySet

from core.prepared import fetch
from core.records import Scope
from core.rules.advisories import Due, Finding, Findings, clock
from core.times import local_text
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ON_LOAN, Fill


@clock(
    "Borrowed or rented items are due back, and have not all been returned.",
    code="loan_overdue",
    within=Scope,
    following=[Fill, Incident],
)
def loan_overdue(scope: Scope) -> Findings:
    """It follows the incident too, so that a merge clears the duplicate's warnings."""
    for fill in fetch(_loans_in, scope.id):
        if due := fill.due_back_at:
            request = fill.request
            lent = f"{request.order_number}: {request.describe(fill.on_loan)}"
            message = f"{lent} should have gone back to {fill.agency} by "
            message += f"{local_text(due, request.time_zone)}."
            yield Finding(fill, message, Due(due, f"{lent} is due back to {fill.agency}"))


def _loans_in(scope_id: UUID) -> QuerySet[Fill]:
    return Fill.objects.filter(ON_LOAN, Q(incident=scope_id) | Q(requisition=scope_id))
