"""Selects the journal events that are worth showing to people."""

from datetime import timedelta

from django.db.models import QuerySet

from core.journal.models import Event

# These events are bookkeeping, or another event from the same action describes them better.
HIDDEN_KINDS = ["deadline", "release_version", "work_assignment"]
HIDDEN_TYPES = [
    *(
        f"{kind}.updated"
        for kind in [
            "action_plan",
            "advisory",
            "emergency",
            "objective_set",
            "release",
            "roll_call",
        ]
    ),
    "action_plan.printed",
    "action_plan.revised",
    "situation_report.frozen",
    "eoc_seat.started",
    "seat_sign_in.ticked",
    "significant_event.updated",
    "meeting.laid_out",
    "resource_request.updated",
    "call_out_answer.created",
    "call_out_answer.emailed",
]
LATE_AFTER = timedelta(minutes=2)


def notable_events(events: QuerySet[Event]) -> QuerySet[Event]:
    return events.exclude(subject_kind__in=HIDDEN_KINDS).exclude(type__in=HIDDEN_TYPES)


def was_logged_late(event: Event) -> bool:
    return event.recorded_at - event.occurred_at > LATE_AFTER
