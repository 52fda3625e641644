from django.db.models import Q

from core.records import Scope
from core.rules.advisories import Due, Finding, Findings, clock
from core.times import local_text
from incidents.logistics.requests.models import ON_LOAN, Fill


@clock(
    "Borrowed or rented items are due back, and have not all been returned.",
    code="loan_overdue",
    within=Scope,
    following=[Fill],
)
def loan_overdue(scope: Scope) -> Findings:
    here = Q(incident=scope.id) | Q(requisition=scope.id)
    for fill in Fill.objects.filter(ON_LOAN, here).select_related("request", "agency"):
        if due := fill.due_back_at:
            request = fill.request
            lent = f"{request.order_number}: {request.describe(fill.on_loan)}"
            message = f"{lent} should have gone back to {fill.agency} by "
            message += f"{local_text(due, request.time_zone)}."
            yield Finding(fill, message, Due(due, f"{lent} is due back to {fill.agency}"))
