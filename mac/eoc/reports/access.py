"""Visitors from other EOCs cannot read the reports, which name incidents outside their areas."""

from core.access.roles import allow
from mac.eoc.reports.models import APPROVE_REPORTS, DRAFT_REPORTS, VIEW_REPORTS
from mac.eoc.staffing.access import EOC_MANAGER, EOC_OFFICER, EOC_STAFF, MAC_GROUP

allow(VIEW_REPORTS, MAC_GROUP, EOC_OFFICER, EOC_STAFF, EOC_MANAGER)
allow(DRAFT_REPORTS, EOC_OFFICER, EOC_STAFF, EOC_MANAGER)
allow(APPROVE_REPORTS, EOC_MANAGER)
