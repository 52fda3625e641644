from datetime import timedelta

from core.rules.advisories import Due, Finding, Findings, clock
from mac.eoc.periods.models import EocPeriod
from mac.eoc.reports.models import EocReport
from mac.eoc.staffing.models import Eoc

# The time before a period ends that is left for writing and approving its report.
TIME_TO_WRITE = timedelta(hours=1)
INTERVAL_WITHOUT_PERIODS = timedelta(hours=12)
ACTIVATED = [Eoc.Activation.PARTIAL, Eoc.Activation.FULL]
SUMMARY = "The EOC's situation report is due"


@clock(
    "An EOC has not issued a situation report in an operational period that is about to end, or "
    "for 12 hours if it is activated and has no period.",
    code="eoc_report_due",
    within=Eoc,
    following=[Eoc, EocPeriod, EocReport],
)
def eoc_report_due(eoc: Eoc) -> Findings:
    current = EocPeriod.of(eoc).filter(status=EocPeriod.Status.CURRENT).first()
    if current is None and eoc.activation not in ACTIVATED:
        return
    issued = eoc.reports.filter(status=EocReport.Status.ISSUED)
    issued = issued if eoc.is_exercising() else issued.filter(is_exercise=False)
    last = issued.order_by("issued_at").values_list("issued_at", flat=True).last()
    if current is None:
        if since := max(filter(None, [last, eoc.activation_since]), default=None):
            due = Due(since + INTERVAL_WITHOUT_PERIODS, SUMMARY)
            yield Finding(eoc, "No situation report has been issued for 12 hours.", due)
        return
    # The warning for a period that ended without a report stays until one is issued.
    for period in [*EocPeriod.of(eoc).filter(ends_at=current.starts_at), current]:
        if last is None or last < period.starts_at:
            notice = min(TIME_TO_WRITE, (period.ends_at - period.starts_at) / 4)
            message = f"The situation report for {str(period).lower()} is due."
            yield Finding(period, message, Due(period.ends_at - notice, SUMMARY))
            return
