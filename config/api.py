"""Every route under /api/v1/."""

from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from agencies.directory import api as directory
from agencies.inventory import api as inventory
from agencies.invitations import api as invitations
from agencies.jurisdictions import api as jurisdictions
from agencies.mutual_aid import api as mutual_aid
from agencies.people import api as people
from agencies.positions import api as positions
from agencies.profiles import api as profiles
from agencies.sign_on import api as sign_on
from agencies.teams import api as teams
from areacommand.allocation import api as allocation
from areacommand.approvals import api as area_approvals
from areacommand.delegations import api as delegations
from areacommand.mobilization import api as mobilization
from areacommand.oversight import api as oversight
from areacommand.periods import api as area_periods
from areacommand.policy import api as policy
from areacommand.priorities import api as priorities
from areacommand.staff import api as area_staff
from areacommand.tasking import api as tasking
from core.accounts import api as accounts
from core.api.views import BaseViewSet
from core.deadlines import api as deadlines
from core.imports import api as imports
from core.journal import api as journal
from core.rules import api as rules
from core.web import views
from incidents.accountability import api as accountability
from incidents.airspace import api as airspace
from incidents.arrivals import api as arrivals
from incidents.attachments import api as attachments
from incidents.callouts import api as callouts
from incidents.casualties import api as casualties
from incidents.channels import api as channels
from incidents.command import api as command
from incidents.complexes import api as complexes
from incidents.demobilization import api as demobilization
from incidents.emergencies import api as emergencies
from incidents.finance import api as finance
from incidents.forms.api import FormViewSet
from incidents.hazards import api as hazards
from incidents.improvements import api as improvements
from incidents.liaison import api as liaison
from incidents.log import api as log
from incidents.meetings import api as meetings
from incidents.messages import api as messages
from incidents.objectives import api as objectives
from incidents.orders import api as orders
from incidents.organization import api as organization
from incidents.planning import api as planning
from incidents.plans import api as plans
from incidents.register import api as register
from incidents.reports import api as reports
from incidents.requests import api as requests
from incidents.resources import api as resources
from incidents.restriction import api as restriction
from incidents.situation import api as situation
from incidents.transfers import api as transfers
from mac.after_action.api import AfterActionViewSet
from mac.alerts import api as alerts
from mac.eoc import api as eoc
from mac.inquiries import api as inquiries
from mac.jic import api as jic
from mac.mailing import api as mailing
from mac.picture import api as picture
from mac.received_alerts import api as received_alerts
from mac.releases import api as releases
from mac.shifts import api as shifts
from mac.webhooks import api as webhooks

ROUTES = {
    "accounts": accounts.AccountViewSet,
    "action-plans": plans.ActionPlanViewSet,
    "advisories": rules.AdvisoryViewSet,
    "agencies": directory.AgencyViewSet,
    "agency-reviews": releases.AgencyReviewViewSet,
    "agreements": mutual_aid.AgreementViewSet,
    "alert-feeds": received_alerts.AlertFeedViewSet,
    "alert-messages": alerts.AlertMessageViewSet,
    "allocations": allocation.AllocationViewSet,
    "appointments": organization.AppointmentViewSet,
    "approval-delegations": releases.ApprovalDelegationViewSet,
    "approvals": releases.ApprovalViewSet,
    "area-appointments": area_staff.AreaAppointmentViewSet,
    "area-commands": oversight.AreaCommandViewSet,
    "area-incidents": oversight.AreaIncidentViewSet,
    "area-periods": area_periods.AreaPeriodViewSet,
    "arrival-links": arrivals.ArrivalLinkViewSet,
    "arrivals": arrivals.ArrivalViewSet,
    "attachments": attachments.AttachmentViewSet,
    "authorities": directory.AuthorityViewSet,
    "benchmarks": reports.BenchmarkViewSet,
    "boundaries": jurisdictions.BoundaryViewSet,
    "call-out-answers": callouts.CallOutAnswerViewSet,
    "call-outs": callouts.CallOutViewSet,
    "channels": channels.ChannelViewSet,
    "check-ins": resources.CheckInViewSet,
    "claims": finance.ClaimViewSet,
    "command-transfers": transfers.CommandTransferViewSet,
    "commanders": command.CommanderViewSet,
    "commands": command.CommandViewSet,
    "complex-incidents": complexes.ComplexIncidentViewSet,
    "concurrences": objectives.ConcurrenceViewSet,
    "cost-shares": finance.CostShareViewSet,
    "coverage-minimums": mutual_aid.CoverageMinimumViewSet,
    "crew-members": inventory.CrewMemberViewSet,
    "deadlines": deadlines.DeadlineViewSet,
    "delegations": delegations.DelegationViewSet,
    "demobilization-approvals": area_approvals.DemobilizationApprovalViewSet,
    "demobilizations": demobilization.DemobilizationViewSet,
    "directory-entries": people.DirectoryViewSet,
    "elements": organization.ElementViewSet,
    "emergencies": emergencies.EmergencyViewSet,
    "emergency-acknowledgements": emergencies.EmergencyAcknowledgementViewSet,
    "eoc-members": eoc.EocMemberViewSet,
    "eoc-priorities": eoc.EocPriorityViewSet,
    "eocs": eoc.EocViewSet,
    "events": journal.EventViewSet,
    "fills": requests.FillViewSet,
    "flight-restrictions": airspace.FlightRestrictionViewSet,
    "general-messages": messages.GeneralMessageViewSet,
    "hazards": hazards.HazardViewSet,
    "hospitals": casualties.HospitalViewSet,
    "identity-providers": sign_on.IdentityProviderViewSet,
    "imports": imports.ImportViewSet,
    "improvement-items": improvements.ImprovementItemViewSet,
    "incidents": register.IncidentViewSet,
    "initial-reports": reports.InitialReportViewSet,
    "invitations": invitations.InvitationViewSet,
    "jic-incidents": jic.JicIncidentViewSet,
    "jic-members": jic.JicMemberViewSet,
    "jic-sites": jic.JicSiteViewSet,
    "jics": jic.JicViewSet,
    "jurisdictions": jurisdictions.JurisdictionViewSet,
    "linked-identities": sign_on.LinkedIdentityViewSet,
    "log-entries": log.LogEntryViewSet,
    "mailing-lists": mailing.MailingListViewSet,
    "mailings": mailing.MailingViewSet,
    "media-inquiries": inquiries.MediaInquiryViewSet,
    "medical-services": plans.MedicalServiceViewSet,
    "meetings": meetings.MeetingViewSet,
    "memberships": people.MembershipViewSet,
    "missing-persons": accountability.MissingPersonViewSet,
    "mobilizations": mobilization.MobilizationViewSet,
    "named-accounts": restriction.NamedAccountViewSet,
    "objective-sets": objectives.ObjectiveSetViewSet,
    "operational-periods": planning.OperationalPeriodViewSet,
    "orders": orders.OrderViewSet,
    "participations": liaison.ParticipationViewSet,
    "patients": casualties.PatientViewSet,
    "people": people.PersonViewSet,
    "perimeters": situation.PerimeterViewSet,
    "picture": picture.PictureViewSet,
    "plan-approvals": plans.PlanApprovalViewSet,
    "policy-issues": policy.PolicyIssueViewSet,
    "positions": positions.PositionViewSet,
    "profiles": profiles.ProfileViewSet,
    "progress-reports": reports.ProgressReportViewSet,
    "purchases": finance.PurchaseViewSet,
    "qualifications": positions.QualificationViewSet,
    "rankings": priorities.RankingViewSet,
    "rates": finance.RateViewSet,
    "received-alerts": received_alerts.ReceivedAlertViewSet,
    "recorders": command.RecorderViewSet,
    "release-comments": releases.ReleaseCommentViewSet,
    "release-versions": releases.ReleaseVersionViewSet,
    "releases": releases.ReleaseViewSet,
    "representatives": liaison.RepresentativeViewSet,
    "resource-requests": area_approvals.ApprovableRequestViewSet,
    "resources": inventory.ResourceViewSet,
    "restricted-topics": releases.RestrictedTopicViewSet,
    "roll-call-answers": accountability.RollCallAnswerViewSet,
    "roll-calls": accountability.RollCallViewSet,
    "rules": rules.RuleViewSet,
    "rumours": inquiries.RumourViewSet,
    "shifts": shifts.ShiftViewSet,
    "situation-reports": situation.SituationReportViewSet,
    "tasks": tasking.TaskViewSet,
    "team-members": teams.TeamMemberViewSet,
    "teams": mobilization.MobilizableTeamViewSet,
    "time-corrections": finance.TimeCorrectionViewSet,
    "tokens": accounts.TokenViewSet,
    "topic-clearances": releases.TopicClearanceViewSet,
    "webhooks": webhooks.WebhookViewSet,
    "work-assignments": plans.WorkAssignmentViewSet,
    "zone-entries": accountability.ZoneEntryViewSet,
}

OF_AN_INCIDENT: list[tuple[str, type[BaseViewSet], str, str]] = [
    ("after-action.pdf", AfterActionViewSet, "report", "after-action"),
    ("archive.zip", AfterActionViewSet, "archive", "archive"),
    ("costs/", finance.CostsViewSet, "costs", "costs"),
    ("costs.xlsx", finance.CostsViewSet, "workbook", "workbook"),
    ("forms/ics-<str:form>.json", FormViewSet, "as_json", "form-json"),
    ("forms/ics-<str:form>.pdf", FormViewSet, "as_pdf", "form"),
    ("iap.pdf", FormViewSet, "iap", "iap"),
]

router = SimpleRouter(use_regex_path=False)
for prefix, view_set in ROUTES.items():
    router.register(prefix, view_set, basename=prefix)

app_name = "api"
urlpatterns = [
    path("schema/", views.SchemaView.as_view(), name="schema"),
    path("docs/", views.SchemaBrowser.as_view(url_name="api:schema"), name="docs"),
    *router.urls,
    *(
        path(f"incidents/<uuid:id>/{route}", view_set.as_view({"get": method}), name=name)
        for route, view_set, method, name in OF_AN_INCIDENT
    ),
    re_path("", views.no_such_route),
]
