from collections.abc import Hashable
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.urls import reverse

from areacommand.oversight.models import approving_area_command
from console.frame.listing import Listing
from console.frame.maps import map_features, map_settings
from console.frame.pages import Page, Parts, RecordPage, natures_of
from console.frame.routing import page_at
from console.incidents.base.alerts import AlertsWithAreas, most_severe_first
from console.incidents.base.incident.remedies import Remedy, with_remedies
from console.incidents.base.incident.stances import Stance, stances
from console.incidents.base.incident.tabs import main_tabs
from console.incidents.base.log.lines import logged_record_types, read_log
from console.incidents.base.misplaced import Misplaced, find_misplaced
from console.incidents.base.roster import Attendance, attendance_at
from console.incidents.base.unseen import Unseen
from core.access.roles import account_holder, person_holder
from core.journal.queries import visible_events
from core.observations import without_postdated
from core.records import VIEW
from core.rules.models import Advisory
from incidents.base import roles
from incidents.base.attachments.models import Attachment, attachments_of
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.emergency_access.queries import open_to_emergency_access
from incidents.base.incident.kinds import Feature
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.periods.models import OperationalPeriod
from incidents.base.restriction.models import NamedAccount
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet
from incidents.operations.command.objectives.queries import current_objectives
from incidents.operations.command.situation.models import SituationReport, latest_reports
from incidents.operations.command.transfers.models import CommandTransfer
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed
from incidents.operations.safety.emergencies.models import Emergency
from incidents.planning.action_plans.models import ActionPlan
from incidents.planning.action_plans.queries import plans_of
from mac.eoc.picture.queries import Tally, tally_resources
from mac.eoc.staffing.models import Eoc
from mac.information.evacuation.queries import Headcount, headcounts, incident_zones
from mac.information.received_alerts.models import ReceivedAlert
from mac.information.received_alerts.queries import alerts_over
from mac.information.releases.models import Release

HEADING: Parts = {
    "incident/_heading": [Participation],
    "safety/_emergencies": [Emergency],
    "safety/_call_for_help": [Participation],
}
LOGGED = logged_record_types(Incident.subject_kind)


@page_at("incidents/", name="incidents")
class Incidents(Page):
    template = "incident/list.html"
    section = "incidents"
    parts = {
        "incident/_list": [Incident, EmergencyAccess, SituationReport],
        "incident/_restricted": [Incident, EmergencyAccess],
    }

    @property
    def natures(self) -> set[str]:
        return natures_of(self.visible(Incident.objects.filter(struck_at=None)))

    @cached_property
    def incidents(self) -> Listing[Incident]:
        newest = Incident.objects.select_related("agency").order_by("-status", "-started_at", "id")
        standing = self.visible(newest.filter(struck_at=None))
        return self.listing(standing, "name", "number", "location", "agency__name")

    @property
    def reported(self) -> list[tuple[Incident, SituationReport | None]]:
        """The incidents on this page of the list, each with its latest report."""
        rows = self.incidents.rows
        reports = latest_reports(Incident.objects.filter(id__in=[each.id for each in rows]))
        by_incident = {each.incident_id: each for each in reports}
        return [(each, by_incident.get(each.id)) for each in rows]

    @cached_property
    def restricted(self) -> list[Incident]:
        """The incidents that the viewer cannot see, and can enter in an emergency."""
        seen = self.viewer.scopes_with(VIEW)
        hidden = open_to_emergency_access(self.viewer).filter(struck_at=None).exclude(id__in=seen)
        return list(hidden.select_related("agency").order_by("-status", "-started_at"))


class IncidentPage(RecordPage[Incident]):
    model = Incident
    section = "incidents"
    every_part_follows = [
        Incident,
        Commander,
        Recorder,
        Appointment,
        NamedAccount,
        EmergencyAccess,
    ]

    shared_parts = ["tactics/_columns", "safety/_roll_call", "incident/_situation"]

    @property
    def permission_key(self) -> Hashable:
        """Someone with a position or a crew here sees their own actions, so nothing is shared."""
        own = (
            account_holder(self.account.id),
            self.account.person_id and person_holder(self.account.person_id),
        )
        is_involved = any(holder in own for holder, _ in self.viewer.grants_within(self.record.ref))
        return self.account.id if is_involved else super().permission_key

    @property
    def zone(self) -> str:
        return self.record.time_zone

    @property
    def scope_ids(self) -> list[UUID]:
        return [self.record.id]

    @property
    def natures(self) -> set[str]:
        return {self.record.nature}

    @property
    def main_tabs(self) -> list[str]:
        return main_tabs(self.record, self.rights.roles_in(self.record.ref))

    @property
    def offline_pages(self) -> dict[str, str]:
        pages = [("desk", "Liaison desk", roles.LIAISE), ("log", "Log", roles.LOG)]
        if self.record.traits.has(Feature.MANY_CASUALTIES):
            pages.append(("casualties", "Casualties", roles.REPORT))
        return {
            reverse(url_name, args=[self.record.id]): f"{self.record}: {title}"
            for url_name, title, right in pages
            if self.rights.may(right, self.record)
        }

    @cached_property
    def board(self) -> Board:
        return Board(self.record)

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        return with_remedies(self.board, self.record)

    @cached_property
    def commanders(self) -> list[Commander]:
        recorders = Prefetch("recorders", Recorder.objects.current().select_related("incident"))
        commanders = commanders_of(self.record).select_related("agency", "incident")
        return list(commanders.prefetch_related(recorders))

    @property
    def staff(self) -> list[Appointment]:
        """The command and general staff. The chart has the rest."""
        return [each for each in self.board.staff if each.post.level in {"command", "section"}]

    @cached_property
    def transfers(self) -> list[CommandTransfer]:
        """Transfers of command that are not finished."""
        steps_left = CommandTransfer.objects.exclude(status__in=["announced", "cancelled"])
        current = steps_left.filter(incident=self.record, command__ended_at=None)
        return list(current.select_related("commander", "incident").order_by("offered_at"))

    @cached_property
    def objectives(self) -> list[tuple[ObjectiveSet, list[Stance]]]:
        return [
            (each, stances(self.commanders, each.concurrences.all()))
            for each in current_objectives(self.record).reverse()
        ]

    @property
    def periods(self) -> QuerySet[OperationalPeriod]:
        periods = OperationalPeriod.unfinished(self.record).select_related("incident")
        return periods.prefetch_related(Prefetch("plans", plans_of(self.record)))

    @cached_property
    def attendance(self) -> Attendance:
        return attendance_at(self.record)

    @cached_property
    def log(self) -> Listing[Any]:
        events = visible_events(self.viewer, [self.record.id])
        return read_log(self, events.order_by("-occurred_at", "-seq"))


@page_at("incidents/<uuid:id>/", name="incident")
class Overview(IncidentPage):
    template = "incident/overview.html"
    page_size = 8
    map = staticmethod(map_settings)
    parts = {
        **HEADING,
        "incident/_unseen": [Eoc],
        "incident/_advisories": [Advisory],
        "incident/_situation": [SituationReport, CheckIn],
        "evacuation/_people": [Release],
        "incident/_command": [Command, CommandTransfer],
        "incident/_objectives": [ObjectiveSet, Concurrence],
        "incident/_agencies": [Participation, Representative],
        "planning/_periods": [OperationalPeriod, ActionPlan],
        "alerts/_received": [ReceivedAlert, Perimeter],
        "attachments/_list": [Attachment],
        "incident/_record": [],
        "incident/_latest": LOGGED,
        "picture/_features": [Perimeter],
    }

    @cached_property
    def unseen(self) -> Unseen:
        return Unseen(self.viewer, Incident.objects.filter(id=self.record.id))

    @property
    def evacuations(self) -> list[tuple[bool, list[Headcount]]]:
        counts = headcounts(incident_zones(self.record))
        return [(self.record.is_exercise, counts)] if counts else []

    @cached_property
    def misplaced(self) -> Misplaced | None:
        return find_misplaced(self.record)

    @property
    def earlier_summary(self) -> SituationReport | None:
        """The last report that had a summary, if the latest has only figures."""
        if self.report is None or self.report.summary:
            return None
        reports = SituationReport.objects.filter(incident=self.record).exclude(summary="")
        return without_postdated(reports).order_by("as_of", "created_at").last()

    @cached_property
    def report(self) -> SituationReport | None:
        reports = SituationReport.objects.filter(incident=self.record)
        return without_postdated(reports).order_by("as_of", "created_at").last()

    @cached_property
    def tally(self) -> Tally:
        return tally_resources([self.record.id])[self.record.id]

    @cached_property
    def alerts(self) -> AlertsWithAreas:
        return most_severe_first(alerts_over(self.record))

    @property
    def attachments(self) -> QuerySet[Attachment]:
        return attachments_of(self.record).select_related("incident")

    @property
    def emergency_accesses(self) -> QuerySet[EmergencyAccess]:
        return EmergencyAccess.objects.filter(incident=self.record).order_by("started_at")

    @property
    def named_accounts(self) -> QuerySet[NamedAccount]:
        return NamedAccount.objects.current().filter(incident=self.record).order_by("name")

    @property
    def features(self) -> list[dict[str, Any]]:
        return map_features([(None, self.record)])


@page_at("incidents/<uuid:id>/resources/", name="resources")
class Resources(IncidentPage):
    template = "incident/resources.html"
    parts = {
        **HEADING,
        "incident/_units": [CheckIn, Demobilization],
        "incident/_unit_form": [Participation],
    }

    @cached_property
    def is_under_area_command(self) -> bool:
        return approving_area_command(self.record) is not None

    @cached_property
    def units(self) -> Listing[CheckIn]:
        check_ins = committed(self.record)
        if self.request.GET.get("only"):
            check_ins = CheckIn.objects.filter(incident=self.record, released_at__isnull=False)
        plans = Demobilization.objects.filter(UNDER_WAY).select_related("incident")
        check_ins = check_ins.select_related("agency", "incident", "element").order_by("name", "id")
        check_ins = check_ins.prefetch_related(Prefetch("demobilizations", plans))
        listing = self.listing(check_ins, "name", "leader", "location", "kind", "agency__name")
        self.rights.load(unit.agency for unit in listing.rows)
        return listing


@page_at("incidents/<uuid:id>/log/", name="log")
class Log(IncidentPage):
    template = "log/log.html"
    parts = {**HEADING, "log/_form": [Participation], "log/_lines": LOGGED}


class PlanningPage(IncidentPage):
    is_planning = True
