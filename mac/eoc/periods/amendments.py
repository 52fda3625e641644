from core.corrections.amendable import Amendable
from incidents.base import roles
from incidents.planning.periods.amendments import amendable_period
from mac.eoc.periods.models import EocObjective, EocPeriod

amendable_period(EocPeriod)
Amendable(EocObjective, by=[roles.PLAN], fields=["outcome"], times=["ended_at"])
