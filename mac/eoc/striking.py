from agencies.people.access import APPOINT
from core.access.roles import MANAGE
from core.corrections.dependents import struck_with, when_struck
from core.corrections.strike_terms import not_strikable, strikable
from core.corrections.striking import Strike, cannot_strike, ending, strike_record
from core.journal import writing
from mac.eoc.reports.models import DRAFT_REPORTS, EocReport, EocReportContent, EocReportList
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.access import STAFF_SHIFTS
from mac.eoc.staffing.actions import end_membership, remove_jurisdiction, set_parent
from mac.eoc.staffing.models import Eoc, EocMember, EocPriority
from mac.eoc.standing.queries import standing_jic_of


def _disconnect(strike: Strike, eoc: Eoc) -> None:
    """Its incidents' requests go to whoever would have had them without it."""
    for jurisdiction in eoc.jurisdictions.all():
        remove_jurisdiction(actor=strike.actor, eoc=eoc, jurisdiction=jurisdiction)
    set_parent(actor=strike.actor.as_system(), eoc=eoc)
    if jic := standing_jic_of(eoc):
        strike_record(actor=strike.actor.as_system(), record=jic, reason=strike.reason)


def _require_no_handover(strike: Strike, shift: Shift) -> None:
    if shift.took_over_at:
        raise cannot_strike(
            f"{shift} took over, and holds the handover that it received.",
            "End the shift, and have the right one take over.",
        )


def _require_unissued(strike: Strike, report: EocReport) -> None:
    if not report.is_draft:
        raise cannot_strike(f"{report} has been issued.", "Retract it.")


@when_struck(Shift, "members")
def _take_off_shift(strike: Strike, shift: Shift, member: EocMember) -> None:
    others = shift.members.exclude(pk=member.pk)
    writing.save(
        strike.actor, shift, "updated", f"{shift}: staff changed", sets={"members": others}
    )


strikable(Eoc, by=MANAGE, first=_disconnect)
strikable(EocMember, by=APPOINT, first=ending(end_membership))
strikable(Shift, by=STAFF_SHIFTS, first=_require_no_handover)
strikable(EocReport, by=DRAFT_REPORTS, first=_require_unissued)
strikable(EocReportList, by=MANAGE)

struck_with("report", EocReportContent)

not_strikable(EocPriority, because="It is part of a ranking. Set the priorities again.")
