"""The ICS 209. Blocks that a report does not cover are filled in as of the report's time."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from agencies.inventory.models import format_count
from agencies.jurisdictions.queries import lineage
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows
from incidents.base import roles
from incidents.finance.costs import Costs
from incidents.ics_forms.sheets import Sheet, Source, joined, labeled, lines, numbered
from incidents.logistics.requests.queries import unfilled
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import FrozenReport, SituationReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.hazards.models import Hazard

COST_BLOCK = "45"


def status_summaries(source: Source) -> Iterator[Sheet]:
    reports = SituationReport.objects.order_by("as_of", "created_at")
    all_reports = list(reports.filter(incident=source.incident))
    wanted = source.records(reports, during="as_of", situation_report="id")
    frozen = dict(FrozenReport.objects.filter(report__in=wanted).values_list("report", "sheet"))
    sees_costs = bool(source.viewer and source.viewer.may(roles.VIEW_COSTS, source.incident.ref))
    for report in wanted:
        sheet = frozen.get(report.id) or _fill(source, report, all_reports, sees_costs)
        if not sees_costs:
            sheet["values"][COST_BLOCK] = ""
        yield sheet


def freeze(report: SituationReport) -> None:
    reports = SituationReport.objects.filter(incident=report.incident)
    all_reports = list(reports.order_by("as_of", "created_at"))
    sheet = _fill(Source(report.incident), report, all_reports, with_cost=True)
    report.digest = FrozenReport.objects.create(report=report, sheet=sheet).digest
    writing.save(MACS, report, "frozen", f"ICS 209 stored as approved: {report}")


@follows(SituationReport)
def freeze_when_approved(report: SituationReport) -> None:
    if (
        report.approved_at
        and not report.digest
        and not FrozenReport.objects.filter(report=report).exists()
    ):
        freeze(report)


def _fill(
    source: Source, report: SituationReport, all_reports: list[SituationReport], with_cost: bool
) -> Sheet:
    incident, number = source.incident, all_reports.index(report) + 1
    since = all_reports[number - 2].as_of if number > 1 else incident.started_at
    version = "Final" if report.is_final else "Update" if number > 1 else "Initial"
    values: dict[Any, Any] = {
        3: f"{version}, no. {number}",
        11: f"{source.when(since)} to {source.when(report.as_of)}",
    }
    if report == all_reports[-1]:
        values[39] = lines(
            *(each.outstanding_text for each in unfilled().filter(incident=incident))
        )
    if with_cost and (cost := Costs(incident, report.as_of).total):
        values[COST_BLOCK] = f"${cost:,.2f}"
    values |= (
        _location_blocks(source)
        | _reported_blocks(source, report)
        | _state_at_report_time(source, report)
    )
    return source.sheet("209", values, f"Report {number}", is_draft=not report.approved_at)


def _location_blocks(source: Source) -> dict[Any, Any]:
    incident = source.incident
    places = dict.fromkeys(
        above for each in incident.jurisdictions.all() for above in lineage(each)
    )
    by_kind = {
        kind: joined(*(p for p in places if p.kind == kind)) for kind in ("state", "county", "city")
    }
    return {
        2: incident.number,
        6: source.when(incident.started_at),
        9: incident.get_kind_display(),
        10: incident.complexity and f"Type {incident.complexity}",
        **dict(zip((16, 17, 18), by_kind.values(), strict=True)),
        20: incident.agency,
        22: ""
        if incident.latitude is None
        else f"{incident.longitude:.5f} / {incident.latitude:.5f}",
        25: incident.location,
    }


def _reported_blocks(source: Source, report: SituationReport) -> dict[Any, Any]:
    def figures(*names: str) -> list[list[str]]:
        stated = {name: getattr(report, name) for name in names}
        return [
            [name.replace("_", " ").capitalize(), f"{n:,}"]
            for name, n in stated.items()
            if n is not None
        ]

    return {
        7: None if report.acres is None else f"{report.acres:,.10g} acres",
        8: None if report.percent_contained is None else f"{report.percent_contained:g}%",
        12: report.prepared_by or report.source,
        13: source.when(report.approved_at),
        14: report.approved_by,
        28: report.summary,
        30: figures(
            *("structures_threatened", "structures_damaged", "structures_destroyed"),
            *("infrastructure_threatened", "customers_without_service", "roads_closed"),
            "systems_affected",
        ),
        31: figures(
            *("fatalities", "injuries", "people_ill", "people_missing", "people_evacuated"),
            *("people_sheltered", "people_threatened", "attendance"),
        ),
        32: figures("personnel"),
        35: report.weather,
        36: lines(labeled("Growth potential", report.growth_potential), report.outlook),
        41: report.planned_actions,
    }


def _state_at_report_time(source: Source, report: SituationReport) -> dict[Any, Any]:
    at, incident = report.as_of, source.incident

    def then(model: Any, began: str = "started_at", ended: str = "ended_at") -> Any:
        not_over = Q(**{ended: None}) | Q(**{f"{ended}__gt": at})
        return model.objects.filter(not_over, incident=incident, **{f"{began}__lte": at}).order_by(
            began
        )

    commanders = list(then(Commander).select_related("agency"))
    objective_set = (
        ObjectiveSet.objects.filter(incident=incident, took_effect_at__lte=at)
        .order_by("version")
        .last()
    )
    units = list(then(CheckIn, "checked_in_at", "released_at").select_related("agency"))
    by_agency = defaultdict(list)
    for unit in units:
        by_agency[unit.agency].append(unit)
    others = then(Participation, "checked_in_at", "released_at").select_related("agency")
    return {
        4: lines(*(joined(each, each.agency) for each in commanders)),
        5: "Unified command" if len(commanders) > 1 else "Single command" if commanders else "",
        29: lines(*then(Hazard)),
        37: numbered([each["text"] for each in objective_set.objectives]) if objective_set else "",
        "48-51": [[agency, *_tally(own)] for agency, own in by_agency.items()],
        52: "{}; {} additional; {} total personnel".format(*_tally(units)) if units else "",
        53: joined(*(each.agency for each in others if each.agency not in by_agency)),
    }


def _tally(check_ins: list[CheckIn]) -> tuple[str, int, int]:
    kinds = Counter(each.kind for each in check_ins if each.resource_id)
    individuals = sum(each.resource_id is None for each in check_ins)
    return (
        joined(*(format_count(n, kind) for kind, n in kinds.items())),
        individuals,
        sum(e.headcount or 0 for e in check_ins),
    )
