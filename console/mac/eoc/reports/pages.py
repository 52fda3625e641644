from contextlib import suppress
from functools import cached_property
from uuid import UUID

from django.db.models import F, QuerySet
from django.http import Http404
from django.utils.safestring import SafeString, mark_safe

from agencies.streets.maps import static_map
from console.areacommand.centers.pages import HEADING, RECENT
from console.frame.listing import Shortlist
from console.frame.routing import page_at
from console.mac.eoc.boards.summary import LIFELINE_ICONS
from console.mac.eoc.staffing.pages import EocWorkPage
from core.problems import Conflict
from incidents.base.incident.models import Incident
from mac.eoc.reports.actions.sending import recipients_of
from mac.eoc.reports.document.composing import (
    Composed,
    LifelineStatus,
    compose_now,
    compose_report,
)
from mac.eoc.reports.models import UNISSUED, VIEW_REPORTS, EocReport, EocReportList


class ShowsReport(EocWorkPage):
    def admit(self) -> None:
        super().admit()
        if not self.rights.may(VIEW_REPORTS, self.record):
            raise Http404

    @property
    def usual_reports(self) -> QuerySet[EocReport]:
        """The reports to choose from when the address names none."""
        return self.record.reports.all()

    @cached_property
    def report(self) -> EocReport | None:
        """The requested report, or else the newest. An exercise's never hides an actual one."""
        with suppress(ValueError, EocReport.DoesNotExist):
            return self.record.reports.get(pk=UUID(self.request.GET.get("report", "")))
        usual = self.usual_reports
        usual = usual if self.record.is_exercising() else usual.filter(is_exercise=False)
        return usual.order_by("-created_at").first()

    @cached_property
    def composed(self) -> Composed | None:
        """It is None if the stored content was altered, which the page then says."""
        with suppress(Conflict):
            return compose_report(self.report) if self.report else compose_now(self.record)
        return None

    @property
    def lifelines(self) -> list[tuple[LifelineStatus, str]]:
        lifelines = self.composed.document.lifelines if self.composed else []
        return [(each, LIFELINE_ICONS.get(each.key, "activity")) for each in lifelines]

    @property
    def natures(self) -> set[str]:
        if self.report is None:
            return super().natures
        return {Incident.Nature.EXERCISE if self.report.is_exercise else Incident.Nature.ACTUAL}


@page_at("eocs/<uuid:id>/reports/", name="eoc_reports")
class EocReports(ShowsReport):
    template = "eoc_reports/reports.html"
    parts = {
        **HEADING,
        "eoc_reports/_report": [EocReport, EocReportList, Incident],
        "eoc_reports/_series": [EocReport, Incident],
        "eoc_reports/_lists": [EocReportList],
    }

    @cached_property
    def reports(self) -> Shortlist[EocReport]:
        newest = self.record.reports.order_by(F("issued_at").desc(nulls_first=True), "is_exercise")
        return self.shortlist("reports", newest, RECENT)

    @cached_property
    def to_draft(self) -> list[tuple[bool, str]]:
        """The reports that can be started, as `is_exercise` and a label, the usual one first."""
        kinds = [(False, "Draft a report")]
        if self.incidents.filter(nature=Incident.Nature.EXERCISE, is_restricted=False).exists():
            kinds = [(False, "Draft an actual report"), (True, "Draft an exercise report")]
            kinds = kinds[::-1] if self.record.is_exercising() else kinds
        drafts = set(self.record.reports.filter(UNISSUED).values_list("is_exercise", flat=True))
        return [each for each in kinds if each[0] not in drafts]

    @property
    def recipients(self) -> list[str]:
        return recipients_of(self.report) if self.report else []

    @property
    def lists(self) -> QuerySet[EocReportList]:
        return EocReportList.current_in(self.record).order_by("created_at")


@page_at("eocs/<uuid:id>/briefing/", name="eoc_briefing")
class Briefing(ShowsReport):
    """The latest issued report, for the wall."""

    template = "eoc_reports/briefing.html"
    parts = {"eoc_reports/_briefing": [EocReport, Incident]}

    @property
    def usual_reports(self) -> QuerySet[EocReport]:
        return self.record.reports.filter(status=EocReport.Status.ISSUED)

    @property
    def map(self) -> SafeString:
        overlays = self.composed.overlays if self.composed else []
        picture = overlays and static_map(overlays, width=560, height=330, theme="dark")
        return mark_safe(picture or "")
