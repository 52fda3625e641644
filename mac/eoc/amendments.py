"""What can be amended in an EOC."""

from agencies.people.access import APPOINT
from core.access.roles import MANAGE
from core.corrections.amendable import TENURE, Amendable, not_amendable
from mac.eoc.reports.models import EocReport, EocReportList
from mac.eoc.shifts.actions import check_shift
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.access import STAFF_SHIFTS
from mac.eoc.staffing.models import Eoc, EocMember, EocPriority

Amendable(Eoc, by=[MANAGE], times=["activation_since"])
Amendable(EocMember, by=[APPOINT], times=TENURE)
Amendable(
    Shift,
    by=[STAFF_SHIFTS],
    fields=["name", "starts_at", "ends_at"],
    times=["took_over_at"],
    check=lambda amendment: check_shift(amendment.record, ()),
)
Amendable(EocReportList, by=[MANAGE], times=TENURE)

not_amendable(EocPriority, because="Set the priorities again.")
not_amendable(
    EocReport, because="Edit a draft. Retract an issued report, or correct it in the next one."
)
