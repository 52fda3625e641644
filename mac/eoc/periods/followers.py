from core.access.actor import MACS
from core.journal.following import follows
from incidents.planning.periods.deadlines import stop_periods
from mac.eoc.periods.actions import drop_objective
from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.staffing.followers import has_just_deactivated
from mac.eoc.staffing.models import Eoc


@follows(Eoc)
def stop_on_deactivation(eoc: Eoc) -> None:
    """The next activation must not inherit this one's schedule or objectives."""
    if has_just_deactivated(eoc):
        why = "the EOC returned to normal operations"
        for objective in eoc.objectives.filter(status=EocObjective.Status.OPEN):
            drop_objective(actor=MACS, eoc_objective=objective, reason=why)
        stop_periods(MACS, EocPeriod, eoc, why)
