from django.urls import include, path
from django.views.generic import TemplateView

from console.administration import cards
from console.administration import pages as administration
from console.after_action.pages import AfterAction
from console.alerts.pages import Alerts
from console.area import pages as area
from console.casualties.pages import Casualties
from console.centre import pages as centre
from console.centre.recommendation import RecommendationPage
from console.command.answering import answer_call_out
from console.command.pages import CommandPage
from console.data import pages as data
from console.data.preview import ImportPreview
from console.demobilization.pages import DemobilizationPage
from console.eoc.pages import EocPage
from console.finance.pages import Finance
from console.forms.lookups import AgencyDirectory, Lookup
from console.forms.views import Dialog
from console.frame import views as frame
from console.frame.pages import Page
from console.home.pages import Home
from console.incident import pages as incident
from console.information import pages as information
from console.information.center import JicPage
from console.information.release import ReleasePage
from console.liaison import pages as liaison
from console.liaison.gate import arrive
from console.messages.pages import Messages
from console.organization import pages as organization
from console.picture import pages as picture
from console.picture.maps import Boundaries
from console.planning import pages as planning
from console.planning.schedule import calendar
from console.replay import pages as replay
from console.requests.pages import IncidentRequests
from console.safety.pages import Safety
from console.setup import views as setup
from console.situation.pages import Situation
from console.tactics import pages as tactics
from console.teams import pages as teams

Route = tuple[str, type[Page], str]

pages: list[Route] = [
    ("", Home, "home"),
    ("picture/", picture.Picture, "picture"),
    ("picture/wall/", picture.Wall, "wall"),
    ("picture/replay/", replay.PictureReplay, "picture_replay"),
    ("alerts/", Alerts, "alerts"),
    ("incidents/", incident.Incidents, "incidents"),
    ("incidents/<uuid:id>/", incident.Overview, "incident"),
    ("incidents/<uuid:id>/command/", CommandPage, "command"),
    ("incidents/<uuid:id>/board/", tactics.CommandBoard, "board"),
    ("incidents/<uuid:id>/board/replay/", replay.BoardReplay, "board_replay"),
    ("incidents/<uuid:id>/chart/", organization.Chart, "chart"),
    ("incidents/<uuid:id>/safety/", Safety, "safety"),
    ("incidents/<uuid:id>/casualties/", Casualties, "casualties"),
    ("incidents/<uuid:id>/liaison/", liaison.Desk, "desk"),
    ("incidents/<uuid:id>/resources/", incident.Resources, "resources"),
    ("incidents/<uuid:id>/requests/", IncidentRequests, "requests"),
    ("incidents/<uuid:id>/planning/", planning.Periods, "planning"),
    ("incidents/<uuid:id>/plan/", planning.PlanPage, "plan"),
    ("incidents/<uuid:id>/situation/", Situation, "situation"),
    ("incidents/<uuid:id>/messages/", Messages, "messages"),
    ("incidents/<uuid:id>/demobilization/", DemobilizationPage, "demobilization"),
    ("incidents/<uuid:id>/forms/", planning.Forms, "ics_forms"),
    ("incidents/<uuid:id>/finance/", Finance, "finance"),
    ("incidents/<uuid:id>/log/", incident.Log, "log"),
    ("incidents/<uuid:id>/releases/", information.IncidentReleases, "releases"),
    ("incidents/<uuid:id>/after-action/", AfterAction, "after_action"),
    ("liaison/", liaison.Desks, "desks"),
    ("posters/<uuid:id>/", liaison.Poster, "poster"),
    ("jic/", information.Information, "information"),
    ("jics/<uuid:id>/", JicPage, "jic"),
    ("releases/<uuid:id>/", ReleasePage, "release"),
    ("area-commands/", area.AreaCommands, "area_commands"),
    ("area-commands/<uuid:id>/", area.AreaCommandPage, "area_command"),
    ("area-commands/<uuid:id>/command/", area.AreaOrganization, "area_organization"),
    ("area-commands/<uuid:id>/compare/", area.Comparison, "comparison"),
    ("coordination/<uuid:id>/priorities/", centre.Priorities, "priorities"),
    ("coordination/<uuid:id>/requests/", centre.Requests, "centre_requests"),
    ("coordination/<uuid:id>/recommendation/", RecommendationPage, "recommendation"),
    ("coordination/<uuid:id>/decisions/", centre.Business, "business"),
    ("administration/teams/", teams.Teams, "teams"),
    ("teams/<uuid:id>/", teams.TeamPage, "team"),
    ("administration/", administration.Agencies, "administration"),
    ("administration/jurisdictions/", administration.Jurisdictions, "jurisdictions"),
    ("administration/accounts/", administration.Accounts, "accounts"),
    ("administration/eocs/", administration.Eocs, "eocs"),
    ("administration/import/", data.Imports, "imports"),
    ("administration/export/", data.Exports, "exports"),
    ("agencies/<uuid:id>/", administration.AgencyPage, "agency"),
    ("agencies/<uuid:id>/cards/", cards.UnitCards, "unit_cards"),
    ("resources/<uuid:id>/", cards.ScannedCard, "scanned_card"),
    ("eocs/<uuid:id>/", EocPage, "eoc"),
    ("accounts/<uuid:id>/", administration.AccountPage, "account"),
    ("setup/incident/", setup.FirstIncident, "first_incident"),
]

sheets: list[Route] = [
    ("sheets/check-ins/<uuid:id>/", tactics.UnitSheet, "unit_sheet"),
    ("sheets/elements/<uuid:id>/", organization.ElementSheet, "element_sheet"),
    ("sheets/appointments/<uuid:id>/", organization.AppointmentSheet, "appointment_sheet"),
]

urlpatterns = [
    # First, since routes are tried in order and these draw the crowds
    path("public/", include("console.public.urls"), {"exercise": False}),
    path("public/exercise/", include("console.public.urls"), {"exercise": True}),
    # The console
    *(path(route, page.as_view(), name=name) for route, page, name in [*pages, *sheets]),
    # What the pages fetch
    path("forms/<slug:name>/", Dialog.as_view(), name="form"),
    path("forms/<slug:name>/<uuid:id>/", Dialog.as_view(), name="form"),
    path("lookups/<slug:name>/", Lookup.as_view(), name="lookup"),
    path("lookups/agencies/all/", AgencyDirectory.as_view()),
    path("picture/boundaries/", Boundaries.as_view()),
    path("administration/import/preview/", ImportPreview.as_view(), name="import_preview"),
    path("pulse/", frame.pulse),
    path("service-worker.js", frame.service_worker),
    path("offline/", TemplateView.as_view(template_name="frame/offline.html"), name="offline"),
    # Getting in
    path("", include("console.signin.urls")),
    path("setup/agency/", setup.FirstAgency.as_view(), name="first_agency"),
    path("setup/<str:secret>/", setup.first_run),
    # With no sign-in
    path("arrive/<str:secret>/", arrive, name="arrive"),
    path("answer/<str:secret>/", answer_call_out),
    path("calendar/<str:secret>.ics", calendar),
]
