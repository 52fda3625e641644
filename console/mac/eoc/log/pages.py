from functools import cached_property

from django.db.models import Exists, OuterRef

from console.areacommand.centers.pages import HEADING, RECENT
from console.frame.listing import Listing, Shortlist
from console.frame.routing import page_at
from console.mac.eoc.staffing.pages import EocWorkPage
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.log.queries import significant_events_of


@page_at("eocs/<uuid:id>/log/", name="eoc_log")
class EocLog(EocWorkPage):
    template = "eoc_log/log.html"
    parts = {
        **HEADING,
        "eoc_log/_form": [Incident],
        "eoc_log/_entries": [EocLogEntry, SignificantEvent],
        "eoc_log/_significant": [SignificantEvent, EocLogEntry, Incident],
        "eoc_log/_from_incidents": [LogEntry, SignificantEvent, Incident],
    }

    @cached_property
    def entries(self) -> Listing[EocLogEntry]:
        promoted = SignificantEvent.objects.filter(eoc_log_entry=OuterRef("pk"))
        entries = self.record.log_entries.annotate(is_significant=Exists(promoted))
        newest = entries.select_related("seat").order_by("-occurred_at", "-created_at")
        return self.listing(newest, "text", "author_name", "seat__name")

    @cached_property
    def significant(self) -> Shortlist[SignificantEvent]:
        events = self.visible(significant_events_of(self.record))
        return self.shortlist("significant", events, RECENT)

    @cached_property
    def from_incidents(self) -> Shortlist[LogEntry]:
        """The incidents' staff entries that could still be promoted."""
        promoted = self.record.significant_events.filter(log_entry=OuterRef("pk"))
        shared = self.incidents.filter(is_restricted=False)
        entries = LogEntry.objects.filter(~Exists(promoted), incident__in=shared, struck_at=None)
        newest = entries.select_related("incident").order_by("-occurred_at")
        return self.shortlist("incident-entries", newest, RECENT)
