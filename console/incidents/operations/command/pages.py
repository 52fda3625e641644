from functools import cached_property

from django.db.models import Prefetch, QuerySet

from areacommand.delegations.models import Delegation, delegations_to
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.succession import seat_of
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from core.rules.models import Advisory
from incidents.base import roles
from incidents.complexes.totals import Totals, totals_of, with_parts
from incidents.logistics.coverage.move_ups import MoveUp, propose_move_ups
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.command.transfers.models import CommandTransfer
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import RollCall

TACTICAL_STATE = {"command/_state": [Command, RollCall, Benchmark]}


@page_at("incidents/<uuid:id>/command/", name="command")
class CommandPage(IncidentPage):
    template = "command/command.html"
    parts = {
        **HEADING,
        **TACTICAL_STATE,
        "incident/_advisories": [Advisory],
        "incident/_command": [Command, CommandTransfer, InitialReport],
        "command/_reports": [InitialReport, ProgressReport],
        "command/_move_ups": [CheckIn],
        "command/_benchmarks": [Benchmark],
        "command/_call_outs": [CallOut, CallOutAnswer],
        "command/_complex": [ComplexIncident, Element, Command],
        "teams/_delegations": [Delegation, Mobilization, Commander, ComplexIncident],
    }

    @cached_property
    def delegations(self) -> list[Delegation]:
        return delegations_to(self.record)

    @cached_property
    def move_ups(self) -> list[MoveUp]:
        may_see = self.record.alarm > 1 and self.rights.may(roles.CHANGE_COMMAND, self.record)
        return propose_move_ups(self.record) if may_see else []

    @cached_property
    def teams(self) -> list[tuple[Mobilization, Commander | None]]:
        here = Mobilization.objects.current().filter(incident=self.record).order_by("started_at")
        return [(each, seat_of(each)) for each in here]

    @cached_property
    def mobilization(self) -> Mobilization | None:
        return self.teams[0][0] if self.teams else None

    @property
    def staffed_delegations(self) -> list[Delegation]:
        return [each.delegation for each, _ in self.teams]

    @cached_property
    def parts_of_complex(self) -> list[ComplexIncident]:
        return list(self.visible(parts_of(self.record)))

    @cached_property
    def place_in_complex(self) -> ComplexIncident | None:
        return complex_membership(self.record)

    @property
    def totals(self) -> Totals:
        return totals_of(self.visible(with_parts(self.record)))

    @cached_property
    def progress_reports(self) -> list[ProgressReport]:
        newest = ProgressReport.objects.filter(incident=self.record).order_by("-reported_at")
        return self.shortlist("reports", newest, 10)

    @property
    def call_outs(self) -> QuerySet[CallOut]:
        answers = CallOutAnswer.objects.select_related("agency", "incident")
        soonest = Prefetch("answers", answers.order_by("status", "arrives_at", "name"))
        calls = CallOut.objects.current().filter(incident=self.record).order_by("-started_at")
        return calls.select_related("jurisdiction").prefetch_related(soonest)
