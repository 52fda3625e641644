"""What can be amended in command's own record, its reports and its messages."""

from datetime import timedelta
from itertools import combinations

from django.db.models import Max
from django.utils import timezone

from agencies.inventory.actions import folded_call_sign
from agencies.people.respelling import respell_holder
from agencies.people.signatures import copies_signer_name
from core.access.actor import MACS
from core.access.roles import RECORD_FOR_OTHERS
from core.accounts.models import Account
from core.corrections.amendable import Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending, amend_record
from core.corrections.renaming import Renaming, copies_name, on_rename
from core.corrections.strike_terms import May
from core.corrections.striking import was_made_by
from core.journal import writing
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.base.incident.amendments import switches_exercise
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.commanders.queries import latest_commanders
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    under_one_command,
)
from incidents.operations.command.messages.models import GeneralMessage
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet
from incidents.operations.command.reports.actions import require_content
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.command.situation.models import FrozenReport, SituationReport
from incidents.operations.command.situation.serializers import REPORTED_FIELDS
from incidents.operations.command.transfers.models import CommandTransfer
from incidents.operations.organization.chart.models import elements_of
from incidents.operations.resources.check_ins.models import CheckIn

BY_COMMAND = [roles.CHANGE_COMMAND, roles.CORRECT]
# A handover ends one term and starts the next, with a separate reading of the clock for each.
HANDOVER = timedelta(seconds=1)


def check_progress_report(amendment: Amendment[ProgressReport]) -> None:
    require_content(amendment.record)


def check_benchmark(amendment: Amendment[Benchmark]) -> None:
    benchmark = amendment.record
    if benchmark.element:
        ensure_same_incident(benchmark.element, benchmark.incident, field="element")
    same = Benchmark.objects.filter(
        incident=benchmark.incident, kind=benchmark.kind, element=benchmark.element, struck_at=None
    )
    if amendment.changes("kind", "element") and same.exclude(pk=benchmark.pk).exists():
        raise Conflict(f"{benchmark} is already marked.", code="already_exists", field="kind")


def check_situation_report(amendment: Amendment[SituationReport]) -> None:
    """An approval covers what was approved. As on entry, a commander's own text needs no other."""
    report, actor = amendment.record, amendment.actor
    if not (report.approved_at and amendment.changes(*REPORTED_FIELDS)):
        return
    # The approved ICS 209 is made again when the corrected report is approved.
    FrozenReport.objects.filter(report=report).delete()
    report.approved_by, report.approved_at, report.digest = "", None, ""
    if actor.person_id in {each.person_id for each in latest_commanders(report.incident)}:
        report.approved_by, report.approved_at = actor.name, actor.now()


def is_sender(may: May, account: Account, message: GeneralMessage) -> bool:
    is_own = account.person_id is not None and message.from_person_id == account.person_id
    return is_own and may(roles.LOG, message)


Amendable(Command, by=BY_COMMAND, fields=["radio_name", "post"], times=["started_at"])
Amendable(Commander, by=BY_COMMAND, fields=["name"], times=["started_at"])
after_amending(Commander)(respell_holder)
Amendable(InitialReport, by=[roles.EDIT], times=["reported_at"])
Amendable(
    ProgressReport,
    by=[roles.DIRECT, roles.CORRECT],
    fields=ProgressReport.ELEMENTS,
    times=["reported_at"],
    check=check_progress_report,
)
Amendable(
    Benchmark,
    by=[roles.DIRECT, roles.CORRECT],
    fields=["kind", "element"],
    times=["reached_at"],
    check=check_benchmark,
)
Amendable(
    SituationReport,
    by=[roles.EDIT, roles.CORRECT],
    fields=[each for each in REPORTED_FIELDS if each not in {"incident", "as_of"}],
    times=["as_of"],
    check=check_situation_report,
)
Amendable(
    GeneralMessage,
    by=[RECORD_FOR_OTHERS],
    also_by=is_sender,
    fields=["subject", "text"],
    times=["sent_at"],
)

not_amendable(CommandTransfer, because="Amend the time at which the new commander started.")
not_amendable(Recorder, because="It gives authority. End it, and name the right account.")
not_amendable(ObjectiveSet, because="Commanders concur with one version. Propose a new one.")
not_amendable(Concurrence, because="It is a commander's own decision. They can decide again.")
not_amendable(ComplexIncident, because="Split the incident out, and add it to the right complex.")

copies_signer_name(SituationReport, "prepared_by", "approved_by")
copies_name(CommandTransfer, "person")
copies_name(GeneralMessage, "from_person", "from_name")
copies_name(GeneralMessage, "to_person", "to_name")


@after_amending(Command)
def move_first_term(amendment: Amendment[Command]) -> None:
    if amendment.changes("started_at"):
        first = amendment.record.commanders.earliest("started_at", "created_at")
        writing.amend(amendment.actor, first, {"started_at": amendment.record.started_at})
        _require_one_command_throughout(amendment.record)


@after_amending(Commander)
def move_handover(amendment: Amendment[Commander]) -> None:
    """Command has no gap, so what ended or began when the commander started moves too."""
    if not amendment.changes("started_at"):
        return
    commander, actor, was = amendment.record, amendment.actor, amendment.before.started_at
    command, moment = commander.command, commander.started_at
    others = command.commanders.exclude(pk=commander.pk)
    if not others.filter(started_at__lte=was).exists():
        writing.amend(actor, command, {"started_at": moment})
    for transfer in command.transfers.filter(
        person=commander.person, accepted_at__range=(was - HANDOVER, was + HANDOVER)
    ):
        writing.amend(actor, transfer.commander, {"ended_at": moment})
        writing.amend(actor, transfer, {"accepted_at": moment})
    _require_one_command_throughout(command)


def _require_one_command_throughout(command: Command) -> None:
    terms = list(command.commanders.order_by("started_at"))
    earlier = Command.objects.filter(incident=command.incident, created_at__lt=command.created_at)
    if (
        earlier.filter(ended_at__gt=command.started_at).exists()
        or any(each.started_at < command.started_at for each in terms)
        or any(each.ended_at and each.ended_at < each.started_at for each in terms)
        or any(
            one.agency_id == other.agency_id and (one.ended_at or timezone.now()) > other.started_at
            for one, other in combinations(terms, 2)
        )
    ):
        raise Conflict(
            "That time would put the commanders' terms out of order.",
            code="one_command",
            field="started_at",
            next_step="Check the date. If another commander's time is wrong, amend that first.",
        )


@after_amending(Incident)
def follow_incident(amendment: Amendment[Incident]) -> None:
    incident, before, actor = amendment.record, amendment.before, amendment.actor
    # A radio name that was made from a misspelled name is misspelled too.
    for command in Command.objects.filter(incident=incident, radio_name=f"{before} Command"):
        writing.amend(actor, command, {"radio_name": f"{incident} Command"})
    if not amendment.changes("closed_at"):
        return
    for model in (Commander, Command):
        for each in model.objects.filter(incident=incident, ended_at__gte=before.closed_at):
            if incident.closed_at and incident.closed_at < each.started_at:
                raise Invalid(
                    f"{each} had not started by then.", code="out_of_order", field="closed_at"
                )
            writing.amend(actor, each, {"ended_at": incident.closed_at})


@after_amending(Incident)
def keep_complex_of_one_nature(amendment: Amendment[Incident]) -> None:
    if switches_exercise(amendment) and len(under_one_command(amendment.record)) > 1:
        raise Conflict(
            "A complex cannot mix exercises with real incidents.",
            code="cannot_combine",
            field="nature",
            next_step="Split the incidents out of the complex first.",
        )


@on_rename(Incident)
def rename_branch_of_complex(renaming: Renaming[Incident]) -> None:
    part = complex_membership(renaming.record)
    for element in renaming.among([part.element] if part else []):
        name = element.name.replace(renaming.old, renaming.new)[:120]
        if not elements_of(element.incident).filter(name__folded=name).exists():
            writing.amend(MACS, element, {"name": name})


@after_amending(InitialReport)
def correct_first_unit(amendment: Amendment[InitialReport]) -> None:
    """The report checked its unit in, under the same wrong name."""
    report, was = amendment.record, folded_call_sign(amendment.before.unit)
    if not amendment.changes("unit"):
        return
    units = CheckIn.objects.filter(incident=report.incident_id)
    by_name = {folded_call_sign(each.name): each for each in units}
    unit, right = by_name.get(was), by_name.get(folded_call_sign(report.unit))
    if unit and right in {None, unit} and was_made_by(unit, report):
        amend_record(actor=amendment.actor, record=unit, reason=amendment.reason, name=report.unit)


@on_rename(CheckIn)
def rename_first_unit(renaming: Renaming[CheckIn]) -> None:
    for report in InitialReport.objects.filter(incident=renaming.record.incident_id):
        if folded_call_sign(report.unit) == folded_call_sign(renaming.old):
            writing.amend(MACS, report, {"unit": renaming.new})


@after_amending(CheckIn)
def move_last_unit_clear(amendment: Amendment[CheckIn]) -> None:
    incident = amendment.record.incident
    if incident.is_open or not amendment.changes("released_at"):
        return
    arrived = CheckIn.objects.filter(incident=incident, checked_in_at__isnull=False)
    for benchmark in Benchmark.objects.filter(
        incident=incident, kind=Benchmark.Kind.LAST_UNIT_CLEAR, element=None, struck_at=None
    ):
        cleared_at = arrived.aggregate(last=Max("released_at"))["last"]
        writing.amend(MACS, benchmark, {"reached_at": cleared_at or benchmark.reached_at})
