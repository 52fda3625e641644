from core.corrections.dependents import cleared_when_struck
from core.corrections.strike_terms import strikable
from incidents.base import roles
from incidents.planning.periods.striking import strikable_period
from mac.eoc.periods.models import EocObjective, EocPeriod

strikable_period(EocPeriod)
strikable(EocObjective, by=roles.PLAN)

cleared_when_struck(EocObjective, "period")
