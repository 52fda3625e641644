from core.corrections.dependents import struck_with
from core.corrections.strike_terms import May, not_strikable, strikable, struck_in_place
from core.corrections.striking import Strike, cannot_strike, ending
from incidents.base import roles
from incidents.operations.command.commanders.actions import leave_command
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.messages.models import GeneralMessage
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.command.situation.models import FrozenReport, SituationReport
from incidents.operations.command.transfers.models import CommandTransfer


def _may_strike_report(may: May, report: SituationReport) -> bool:
    """What command approved is withdrawn only by command, or by those who keep its record."""
    rights = [roles.CHANGE_COMMAND if report.approved_at else roles.EDIT, roles.CORRECT]
    return any(may(right, report) for right in rights)


def _leave_no_gap(strike: Strike, commander: Commander) -> None:
    ending(leave_command)(strike, commander)
    assert commander.ended_at
    if commander.departure_recorded_by and hasattr(commander.person, "account"):
        raise cannot_strike(
            f"Someone else recorded {commander} as gone, and they can still return.",
            "Explain the mistake in the log.",
        )
    covered_until = commander.started_at
    others = Commander.objects.filter(command=commander.command_id).exclude(pk=commander.pk)
    for other in others.order_by("started_at"):
        if other.started_at <= covered_until:
            covered_until = max(covered_until, other.ended_at or commander.ended_at)
    if covered_until < commander.ended_at:
        raise cannot_strike(
            f"{commander} was the only commander for a time, and command cannot have a gap.",
            "Correct the entry, or explain the mistake in the log.",
        )


strikable(Commander, by=roles.CHANGE_COMMAND, first=_leave_no_gap)
strikable(GeneralMessage, by=roles.EDIT, or_author=roles.LOG)
strikable(InitialReport, by=roles.EDIT, or_author=roles.REPORT)
strikable(ProgressReport, by=(roles.DIRECT, roles.EDIT))
strikable(SituationReport, by=_may_strike_report)
struck_in_place(Benchmark)

struck_with("commander", Recorder)
struck_with("report", FrozenReport)

not_strikable(Command, because="Command cannot have a gap. Correct it, or transfer command.")
not_strikable(CommandTransfer, because="Command cannot have a gap. Cancel it, or transfer back.")
not_strikable(Recorder, because="It shows who could approve for a commander. End it.")
not_strikable(ObjectiveSet, because="Commanders decide on each version. Propose another.")
not_strikable(Concurrence, because="It is a commander's decision. Decide again.")
not_strikable(ComplexIncident, because="It shows who had command. Split the incident out.")
