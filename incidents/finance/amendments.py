"""What can be amended in the record of costs. All of it can be after the incident has closed."""

from core.corrections.amendable import Amendable
from incidents.base import roles
from incidents.finance.actions import require_length
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection

BY_FINANCE = [roles.RECORD_COSTS]

Amendable(
    Rate,
    by=BY_FINANCE,
    fields=["kind", "unit_hour", "person_hour", "standby_percent", "effective_at"],
)
Amendable(
    TimeCorrection,
    by=BY_FINANCE,
    fields=["duty", "people"],
    times=["starts_at", "ends_at"],
    check=lambda amendment: require_length(amendment.record),
)
Amendable(
    Purchase,
    by=BY_FINANCE,
    fields=["description", "vendor", "reference", "amount", "agency"],
    times=["purchased_at"],
)
Amendable(CostShare, by=BY_FINANCE, fields=["basis"])
Amendable(Claim, by=[roles.HANDLE_CLAIMS], fields=["outcome"])
