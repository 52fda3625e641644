from typing import cast

from django.apps import apps
from django.urls import include, path
from django.views.generic import TemplateView

from console.administration.data.preview import ImportPreview
from console.administration.setup import pages as setup
from console.forms.lookups import AgencyDirectory, Lookup
from console.forms.views import Dialog
from console.frame import views as frame
from console.frame.maps import Boundaries, MapSettings
from console.frame.pages import Sheet
from console.frame.routing import PAGES
from console.incidents.logistics.requests.pages import RequisitionRedirect
from console.incidents.operations.command.call_out_answer import answer_call_out
from console.incidents.operations.liaison.self_check_in import arrive
from console.incidents.planning.schedule import calendar
from console.mac.eoc.boards.partner import PartnerRow, partner_page
from console.mac.eoc.picture.layers import MapLayers
from console.mac.eoc.requests.partner import PartnerFill, PartnerRequests
from console.mac.information.evacuation.pages import ZoneOutlines
from core.apps import LayerConfig

cast(LayerConfig, apps.get_app_config("console")).import_modules(["pages"])
pages = [each for each in PAGES if not issubclass(each[1], Sheet)]
sheets = [each for each in PAGES if issubclass(each[1], Sheet)]

urlpatterns = [
    # First, since routes are tried in order and these draw the crowds
    path("public/", include("console.mac.information.public.urls"), {"exercise": False}),
    path("public/exercise/", include("console.mac.information.public.urls"), {"exercise": True}),
    # The console
    *(path(route, page.as_view(), name=name) for route, page, name in [*pages, *sheets]),
    # What the pages fetch
    path("forms/<slug:name>/", Dialog.as_view(), name="form"),
    path("forms/<slug:name>/<uuid:id>/", Dialog.as_view(), name="form"),
    path("lookups/<slug:name>/", Lookup.as_view(), name="lookup"),
    path("lookups/agencies/all/", AgencyDirectory.as_view()),
    path("picture/settings/", MapSettings.as_view()),
    path("picture/boundaries/", Boundaries.as_view()),
    path("picture/layers/", MapLayers.as_view()),
    path("", include("console.frame.tiles")),
    path("evacuation-zones/outlines/", ZoneOutlines.as_view()),
    path("administration/import/preview/", ImportPreview.as_view(), name="import_preview"),
    path("pulse/", frame.pulse),
    path("service-worker.js", frame.service_worker),
    path("offline/", TemplateView.as_view(template_name="frame/offline.html"), name="offline"),
    path("requisitions/<uuid:id>/", RequisitionRedirect.as_view(), name="requisition"),
    # Getting in
    path("", include("console.administration.signin.urls")),
    path("setup/agency/", setup.FirstAgency.as_view(), name="first_agency"),
    path("setup/<str:secret>/", setup.first_run),
    # With no sign-in
    path("arrive/<str:secret>/", arrive, name="arrive"),
    path("partner/<str:secret>/", partner_page, name="partner"),
    path("partner/<str:secret>/rows/", PartnerRow.as_view()),
    path("partner/<str:secret>/rows/<uuid:id>/", PartnerRow.as_view()),
    path("partner/<str:secret>/requests/", PartnerRequests.as_view()),
    path("partner/<str:secret>/requests/<uuid:id>/cancel/", PartnerRequests.as_view()),
    path("partner/<str:secret>/fills/<uuid:id>/", PartnerFill.as_view()),
    path("answer/<str:secret>/", answer_call_out),
    path("calendar/<str:secret>.ics", calendar),
]
