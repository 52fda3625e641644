"""What can be amended in the record of costs. All of it can be after the incident has closed."""

from core.corrections.amendable import Amendable, not_amendable
from incidents.base import roles
from incidents.finance.actions import require_days_in_order, require_length, require_own_person
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate, Mileage
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection
from incidents.finance.serializers import PURCHASE_DETAILS, RATE_TERMS

BY_FINANCE = [roles.RECORD_COSTS]

Amendable(
    Rate,
    by=BY_FINANCE,
    fields=RATE_TERMS,
    check=lambda amendment: require_own_person(amendment.record),
)
Amendable(
    TimeCorrection,
    by=BY_FINANCE,
    fields=["duty", "people", "pay"],
    times=["starts_at", "ends_at"],
    check=lambda amendment: require_length(amendment.record),
)
Amendable(
    Purchase,
    by=BY_FINANCE,
    fields=["description", "vendor", "reference", "amount", "agency", *PURCHASE_DETAILS],
    times=["purchased_at"],
    check=lambda amendment: require_days_in_order(amendment.record),
)
Amendable(Mileage, by=BY_FINANCE, fields=["miles"], times=["driven_at"])
not_amendable(EquipmentRate, because="It comes from a schedule. Import the corrected schedule.")
not_amendable(CodeAssignment, because="Assign the right code, which replaces this one.")
not_amendable(ApplicantDesignation, because="Name the right applicant, which replaces this one.")
Amendable(CostShare, by=BY_FINANCE, fields=["basis"])
Amendable(Claim, by=[roles.HANDLE_CLAIMS], fields=["outcome"])
