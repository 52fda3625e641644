"""Summarizes an operational period for the next shift."""

from core.journal.models import Event, WithheldEvent
from core.journal.struck import without_struck
from core.wording import outline
from incidents.base.periods.models import Period

# Include only events that are visible to everyone who can see the period.
SECTIONS = {
    "Activation": ["eoc.activation_changed"],
    "Objectives": ["eoc_objective.met"],
    "Command": ["command_transfer.accepted", "command.strategy_changed", "incident.alarm_set"],
    "Decisions": ["objective_set.took_effect", "policy_issue.decided", "ranking.decided"],
    "Situation": ["situation_report.created", "benchmark.reached", "objective_set.objective_met"],
    "Safety": ["emergency.started", "hazard.started"],
    "Requests": ["resource_request.created", "allocation.approved"],
    "Arrivals": ["check_in.created", "check_in.arrived"],
    "Departures": ["check_in.released"],
}
SUMMARIZED = [each for types in SECTIONS.values() for each in types]


def summarize(period: Period) -> str:
    during = Event.objects.filter(
        scope_id=period.scope.id,
        occurred_at__gte=period.starts_at,
        occurred_at__lt=period.ends_at,
        type__in=SUMMARIZED,
    )
    during = without_struck(during).exclude(seq__in=WithheldEvent.objects.values("seq"))
    events = list(during.order_by("occurred_at", "seq").values_list("type", "summary"))
    sections = {
        title: [summary for type_, summary in events if type_ in types]
        for title, types in SECTIONS.items()
    }
    return outline(sections) or "Nothing was recorded."
