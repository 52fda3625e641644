"""The contents of the after-action report, as text tables limited to what one viewer can see."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from agencies.inventory.models import ResourceKind
from core.access.policy import Viewer
from core.journal.models import Event
from core.journal.queries import visible_events
from core.journal.struck import STRIKE, without_struck
from core.observations import without_postdated
from core.rules.models import Advisory
from core.times import date_text, local_text
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.base.log.summaries import notable_events, was_logged_late
from incidents.base.roles import VIEW_COSTS
from incidents.finance.costs import Costs
from incidents.ics_forms.sheets import joined, labeled, lines
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.reports.models import Benchmark
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.improvements.models import ImprovementItem
from mac.information.releases.models import VIEW_RELEASES, Release

R = TypeVar("R", bound=IncidentRecord)
MAX_ROWS = 5000
WITHHELD = "Omitted because the person who printed this report does not have permission to see it."


@dataclass(frozen=True)
class Section:
    title: str
    # Each column's heading and its share of the table's width.
    columns: Sequence[tuple[str, float]]
    rows: list[list[str]]
    note: str = ""


def format_duration(span: timedelta) -> str:
    minutes = round(span.total_seconds() / 60)
    if minutes < 0:
        return f"{format_duration(-span)} before"
    days, hours = divmod(minutes // 60, 24)
    if days:
        return f"{days} d {hours} h"
    return f"{hours} h {minutes % 60:02} min" if hours else f"{minutes} min"


class Review:
    """The report's contents. With no viewer, nothing is omitted."""

    def __init__(self, incident: Incident, viewer: Viewer | None) -> None:
        self.incident, self.viewer = incident, viewer
        self.until = incident.closed_at or timezone.now()

    @property
    def facts(self) -> list[tuple[str, str]]:
        incident = self.incident
        report = (
            without_postdated(self._all(SituationReport)).order_by("as_of", "created_at").last()
        )
        facts = {
            "Number": incident.number,
            "Kind": incident.get_kind_display(),
            "Lead agency": str(incident.agency or "None"),
            "Location": joined(incident.location, *incident.jurisdictions.order_by("name")),
            "Started": self.when(incident.started_at),
            "Closed": self.when(incident.closed_at) or "Still open",
            "Duration": format_duration(self.until - incident.started_at),
            "Last report": str(report or ""),
        }
        return [(label, value) for label, value in facts.items() if value]

    @property
    def sections(self) -> list[Section]:
        """The timeline and the resource list come last because they can run to many pages."""
        return [
            self.command(),
            self.benchmarks(),
            self.advisories(),
            self.resources_by_agency(),
            self.releases(),
            self.cost(),
            self.improvement_items(),
            self.timeline(),
            self.each_resource(),
        ]

    def when(self, moment: datetime | None) -> str:
        if moment is None:
            return ""
        return local_text(moment, self.incident.time_zone)

    def command(self) -> Section:
        held = self._all(Commander).select_related("agency").order_by("started_at", "created_at")
        columns = [("Commander", 3), ("Agency", 3), ("From", 3), ("To", 3), ("Duration", 1.6)]
        rows = [[c.name, str(c.agency), *self._span(c.started_at, c.ended_at)] for c in held]
        return Section("Command history", columns, rows)

    def benchmarks(self) -> Section:
        reached = self._all(Benchmark).filter(struck_at=None).select_related("element")
        rows = [
            [str(each), self.when(at), format_duration(at - self.incident.started_at)]
            for each in reached.order_by("reached_at")
            for at in [each.reached_at]
        ]
        columns = [("Benchmark", 7), ("Reached", 3), ("Time from start", 2)]
        return Section("Time to each benchmark", columns, rows)

    def advisories(self) -> Section:
        strikes = Event.objects.filter(STRIKE, scope_id=self.incident.id).defer("data")
        raised = Advisory.objects.filter(scope_id=self.incident.id).order_by("opened_at")
        raised = raised.exclude(about__in=[str(each.subject) for each in strikes])
        rows = [
            [
                lines(
                    each.message,
                    labeled(f"Acknowledged by {each.acknowledged_by}", each.reason),
                ),
                *self._span(each.opened_at, each.cleared_at),
            ]
            for each in raised[:MAX_ROWS]
        ]
        columns = [("Warning", 5.2), ("Opened", 3), ("Cleared", 3), ("Duration", 1.6)]
        return Section("Warnings", columns, rows, _truncation_note(rows, raised))

    def resources_by_agency(self) -> Section:
        groups = defaultdict(list)
        for unit in self._check_ins:
            groups[unit.agency, unit.kind].append(unit)
        rows = [
            [str(agency), ResourceKind(kind).label, *self._totals(units)]
            for (agency, kind), units in groups.items()
        ]
        rows += [["All", "", *self._totals(self._check_ins)]] if len(rows) > 1 else []
        columns = [("Agency", 5), ("Kind", 3), ("Check-ins", 1.5), ("People", 1.5), ("Hours", 1.5)]
        return Section("Resources", columns, rows)

    def each_resource(self) -> Section:
        rows = [
            [unit.name, str(unit.agency), *self._span(unit.checked_in_at, unit.released_at)]
            for unit in self._check_ins[:MAX_ROWS]
            if unit.checked_in_at
        ]
        columns = [
            ("Unit", 3),
            ("Agency", 3),
            ("Checked in", 3),
            ("Released", 3),
            ("Duration", 1.6),
        ]
        return Section("Each resource", columns, rows, _truncation_note(rows, self._check_ins))

    def releases(self) -> Section:
        if not self._may(VIEW_RELEASES):
            return Section("Releases", [], [], WITHHELD)
        published = self._all(Release).exclude(published_at=None).prefetch_related("approvals")
        rows = [
            [
                self.when(each.published_at),
                lines(
                    each.title, each.get_kind_display() + (", with an alert" if each.alert else "")
                ),
                joined(*(a for a in each.approvals.all() if a.agrees and a.version == each.version))
                or ("Pre-approved template" if each.template_id else ""),
                joined(each.get_status_display(), self.when(each.retracted_at)),
            ]
            for each in published.order_by("published_at")
        ]
        columns = [("Published", 3), ("Release", 4.6), ("Approved by", 3), ("Status", 2)]
        return Section("Releases", columns, rows)

    def cost(self) -> Section:
        if not self._may(VIEW_COSTS):
            return Section("Cost", [], [], WITHHELD)
        costs = Costs(self.incident, timezone.now())
        rows = [[str(e.agency), f"${e.spent:,.2f}", f"${e.bears:,.2f}"] for e in costs.shares]
        rows.append(["All", f"${costs.total:,.2f}", ""])
        unpriced = len(costs.without_rates)
        note = f"Units not counted because they have no rate: {unpriced}." if unpriced else ""
        return Section("Cost", [("Agency", 6), ("Spent", 2), ("Cost share", 2)], rows, note)

    def improvement_items(self) -> Section:
        rows = [
            [
                each.observation,
                each.corrective_action,
                lines(each.owner, labeled("Due", each.due_on and date_text(each.due_on))),
                lines(each.get_status_display(), each.outcome),
            ]
            for each in self._all(ImprovementItem).order_by("created_at")
        ]
        columns = [("Observation", 4), ("Corrective action", 4), ("Owner", 2.2), ("Status", 2)]
        return Section("Improvement items", columns, rows)

    def timeline(self) -> Section:
        events = visible_events(self.viewer) if self.viewer else Event.objects.all()
        events = without_struck(events.filter(scope_id=self.incident.id))
        shown = notable_events(events).defer("data")
        # Advisories are listed in their own table.
        shown = shown.exclude(subject_kind=Advisory.subject_kind).order_by("occurred_at", "seq")
        rows = [
            [
                self.when(each.occurred_at) + (" *" if was_logged_late(each) else ""),
                each.summary,
                " for ".join(filter(None, [each.actor_name, each.on_behalf_of_name])),
            ]
            for each in shown[:MAX_ROWS]
        ]
        note = _truncation_note(rows, shown) + " An asterisk marks an entry that was logged late."
        return Section("Timeline", [("Time", 3.2), ("Event", 7), ("By", 2.4)], rows, note.strip())

    @cached_property
    def _check_ins(self) -> list[CheckIn]:
        arrived = self._all(CheckIn).exclude(checked_in_at=None).select_related("agency")
        return list(arrived.order_by("agency__name", "kind", "name", "checked_in_at"))

    def _totals(self, units: list[CheckIn]) -> list[str]:
        spans = [(u.released_at or self.until) - u.checked_in_at for u in units if u.checked_in_at]
        hours = sum(spans, timedelta()) / timedelta(hours=1)
        return [f"{len(units):,}", f"{sum(u.headcount or 0 for u in units):,}", f"{hours:,.1f}"]

    def _span(self, start: datetime, end: datetime | None) -> list[str]:
        length = format_duration(max((end or self.until) - start, timedelta()))
        return [self.when(start), self.when(end) or "Not yet", length]

    def _all(self, model: type[R]) -> QuerySet[R]:
        return model._default_manager.filter(incident=self.incident)

    def _may(self, right: str) -> bool:
        return self.viewer is None or self.viewer.may(right, self.incident.ref)


def _truncation_note(rows: list[list[str]], everything: QuerySet[Any] | list[Any]) -> str:
    if len(rows) < MAX_ROWS:
        return ""
    count = len(everything) if isinstance(everything, list) else everything.count()
    return f"These are the first {MAX_ROWS:,} of {count:,}. The archive has the full list."
