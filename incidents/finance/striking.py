from core.access.roles import MANAGE
from core.corrections.dependents import cleared_when_struck, struck_with
from core.corrections.strike_terms import strikable, struck_in_place
from incidents.base import roles
from incidents.base.incident.substance import is_substance
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate, Mileage
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection

strikable(Claim, by=roles.HANDLE_CLAIMS)
strikable(CostShare, by=roles.RECORD_COSTS)
strikable(Mileage, by=roles.RECORD_COSTS)
strikable(CodeAssignment, by=roles.RECORD_COSTS)
strikable(ApplicantDesignation, by=roles.RECORD_COSTS)
strikable(EquipmentRate, by=MANAGE)
struck_in_place(Purchase, Rate, TimeCorrection)

struck_with("check_in", TimeCorrection, Mileage)
struck_with("resource", CodeAssignment)
struck_with("person", Rate)
cleared_when_struck(Purchase, "fill")

is_substance(Claim)
is_substance(Purchase, struck_at=None)
