from typing import Any

from agencies.directory.models import Agency
from agencies.inventory.actions import like_call_sign
from agencies.people.models import Person
from core.access.actor import Actor
from core.access.roles import RECORD_FOR_OTHERS
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.commanders.queries import command_of
from incidents.operations.command.commanders.recording import is_recording_for_unit
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.organization.chart.models import Element, supervises
from incidents.operations.resources.check_ins.actions import arrive, check_in
from incidents.operations.resources.check_ins.crews import officer_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed


@action
def give_initial_report(
    *,
    actor: Actor,
    incident: Incident,
    establish: bool = True,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    radio_name: str = "",
    post: str = "",
    **details: Any,
) -> InitialReport:
    """Give the initial report.

    If nobody has command, this also establishes command and checks the unit in. When a dispatcher
    or an administrator who is not on scene names nobody, command goes to the unit's officer if they
    are known, and otherwise to nobody.
    """
    actor.authorize(roles.REPORT, incident)
    require_open(incident)
    if InitialReport.objects.filter(incident=incident).exists():
        raise Conflict(
            "The initial report has already been given.",
            code="already_exists",
            next_step="Correct it, or give a progress report.",
        )
    report = InitialReport(incident=incident, reported_at=actor.now(), **details)
    writing.save(actor, report, "created", f"Initial report: {report}")
    establish = establish and command_of(incident) is None
    if establish and not (person or name) and is_recording_for_unit(actor, incident):
        unit = _reporting_unit(actor, incident, report.unit, agency)
        # The unit's roster may have just put the actor on scene.
        if is_recording_for_unit(actor, incident):
            person = officer_of(actor, unit) if actor.may(RECORD_FOR_OTHERS, incident) else None
            establish = person is not None
    if establish:
        establish_command(
            actor=actor,
            incident=incident,
            person=person,
            name=name,
            agency=agency,
            unit=report.unit,
            radio_name=radio_name,
            post=post,
            mode=report.mode,
            strategy=report.strategy,
        )
    return report


@action
def correct_initial_report(
    *, actor: Actor, initial_report: InitialReport, **changes: Any
) -> InitialReport:
    """Correct the initial report, or add to it."""
    actor.authorize(roles.EDIT, initial_report)
    return writing.amend(actor, initial_report, changes)


@action
def report_progress(*, actor: Actor, incident: Incident, **details: Any) -> ProgressReport:
    """Give a progress report. At least one of its fields is required."""
    actor.authorize(roles.DIRECT, incident)
    require_open(incident)
    command = command_of(incident)
    report = ProgressReport(
        incident=incident,
        strategy=command.strategy if command else "",
        reported_at=actor.now(),
        **details,
    )
    require_content(report)
    return writing.save(actor, report, "created", f"Progress report: {report}")


@action
def mark_benchmark(
    *, actor: Actor, incident: Incident, kind: str, element: Element | None = None, **details: Any
) -> Benchmark:
    """Mark a benchmark. Marking the same benchmark again has no effect.

    A supervisor can mark benchmarks for their own element.
    """
    is_own = supervises(actor.person_id, element)
    actor.authorize(roles.REPORT if is_own else roles.DIRECT, incident)
    if element:
        ensure_same_incident(element, incident, field="element")
    return record_benchmark(actor, incident, kind, element, **details)


@action
def strike_benchmark(*, actor: Actor, benchmark: Benchmark, reason: str) -> Benchmark:
    """Strike a benchmark that was marked by mistake, or is no longer true."""
    actor.authorize(roles.DIRECT, benchmark)
    if benchmark.struck_at:
        return benchmark
    benchmark.struck_at = actor.now(not_before=benchmark.reached_at)
    return writing.save(actor, benchmark, "struck", f"Struck ({reason}): {benchmark}")


def record_benchmark(
    actor: Actor, incident: Incident, kind: str, element: Element | None = None, **details: Any
) -> Benchmark:
    lookup = {"incident": incident, "kind": kind, "element": element}
    if existing := Benchmark.objects.filter(struck_at=None, **lookup).first():
        return existing
    benchmark = Benchmark(reached_at=actor.now(), **lookup, **details)
    return writing.save(actor, benchmark, "reached", f"Benchmark: {benchmark}")


def require_content(report: ProgressReport) -> None:
    if not str(report):
        raise Invalid(
            "Fill in at least one field of the progress report.", code="required", field="tactics"
        )


def _reporting_unit(actor: Actor, incident: Incident, name: str, agency: Agency | None) -> CheckIn:
    """Return the unit's check-in, checking it in if needed. It defaults to the actor's agency."""
    known = committed(incident).filter(like_call_sign(name, "resource__"))
    if unit := (known.filter(agency=agency) if agency else known).first():
        return arrive(actor=actor, check_in=unit)
    if agency is None and actor.person_id:
        agency = Person.objects.get(pk=actor.person_id).agency
    return check_in(actor=actor, incident=incident, agency=agency, name=name)
