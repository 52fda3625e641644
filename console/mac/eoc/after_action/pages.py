from django.db.models import QuerySet

from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from core.records import VIEW
from incidents.base import roles
from incidents.operations.command.reports.models import Benchmark
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.improvements.models import ImprovementItem
from mac.eoc.after_action.review import Review, Section
from mac.information.releases.models import VIEW_RELEASES

# The incident lists that people most often export to a spreadsheet, and the right that each
# requires.
LISTS = {
    "check-ins": VIEW,
    "representatives": VIEW,
    "resource-requests": VIEW,
    "log-entries": VIEW,
    "situation-reports": VIEW,
    "improvement-items": VIEW,
    "releases": VIEW_RELEASES,
    "purchases": roles.VIEW_COSTS,
}


@page_at("incidents/<uuid:id>/after-action/", name="after_action")
class AfterAction(IncidentPage):
    template = "after_action/after_action.html"
    parts = {
        **HEADING,
        "after_action/_items": [ImprovementItem],
        "after_action/_findings": [Benchmark, CheckIn],
    }

    @property
    def items(self) -> QuerySet[ImprovementItem]:
        items = ImprovementItem.objects.filter(incident=self.record)
        return items.select_related("incident").order_by("created_at")

    @property
    def findings(self) -> list[Section]:
        review = Review(self.record, self.viewer)
        return [review.command(), review.benchmarks(), review.resources_by_agency()]

    @property
    def lists(self) -> list[str]:
        return [name for name, right in LISTS.items() if self.rights.may(right, self.record)]
