from django.db.models import Prefetch, QuerySet

from console.incident.pages import HEADING, IncidentPage
from core.rules.models import Advisory
from incidents.accountability.models import RollCall
from incidents.callouts.models import CallOut, CallOutAnswer
from incidents.command.models import Command
from incidents.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.transfers.models import CommandTransfer

TACTICAL_STATE = {"command/_state": [Command, RollCall, Benchmark]}


class CommandPage(IncidentPage):
    template = "command/command.html"
    parts = {
        **HEADING,
        **TACTICAL_STATE,
        "incident/_advisories": [Advisory],
        "incident/_command": [Command, CommandTransfer, InitialReport],
        "command/_reports": [InitialReport, ProgressReport],
        "command/_benchmarks": [Benchmark],
        "command/_call_outs": [CallOut, CallOutAnswer],
    }

    @property
    def progress_reports(self) -> QuerySet[ProgressReport]:
        return ProgressReport.objects.filter(incident=self.record).order_by("-reported_at")[:10]

    @property
    def call_outs(self) -> QuerySet[CallOut]:
        answers = CallOutAnswer.objects.select_related("agency", "incident")
        soonest = Prefetch("answers", answers.order_by("status", "arrives_at", "name"))
        calls = CallOut.objects.current().filter(incident=self.record).order_by("-started_at")
        return calls.select_related("jurisdiction").prefetch_related(soonest)
