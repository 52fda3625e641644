from io import BytesIO

from django.http import HttpResponse
from rest_framework.request import Request

from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.inputs import reject_unknown_fields
from core.api.routing import nested_route
from core.api.views import BaseViewSet
from incidents.base.incident.models import Incident
from incidents.ics_forms.api import PDF
from mac.eoc.after_action.archive import write_incident_archive
from mac.eoc.after_action.report import report_pdf
from mac.eoc.after_action.review import Review

ZIP = "application/zip"


@nested_route("incidents", "after-action.pdf", "report", name="after-action")
@nested_route("incidents", "archive.zip", "archive", name="archive")
class AfterActionViewSet(BaseViewSet):
    @replies_with_file(PDF)
    def report(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download the after-action report.

        It covers command, benchmarks, advisories, resources, releases, cost, improvement items and
        the timeline.
        """
        incident = self._incident()
        content = report_pdf(Review(incident, self.viewer))
        return download(content, f"After-action report {incident}.pdf", PDF, inline=True)

    @replies_with_file(ZIP)
    def archive(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download a signed archive of everything you can see of the incident.

        Check it with `macs verify FILE`.
        """
        incident, file = self._incident(), BytesIO()
        write_incident_archive(file, incident, self.viewer)
        return download(file.getvalue(), f"Incident {incident.number}.zip", ZIP)

    def _incident(self) -> Incident:
        reject_unknown_fields(self.request.query_params, [])
        return find(self.viewer, Incident, self.kwargs["id"])
