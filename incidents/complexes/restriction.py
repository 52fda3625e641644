"""What a restriction does to a complex, whose records name its incidents."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import orjson
from django.db.models import Q

from core.access.actor import MACS
from core.access.policy import Viewer
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Event
from core.journal.withholding import Redaction, redact, withhold
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.base.restriction.hooks import names_of
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.organization.chart.actions import close_element
from incidents.planning.action_plans.models import WorkAssignment

# A complex is often named after its first incident, and these events carry only its own name.
OWN_KINDS = ["incident", "command", "commander"]


def separate_from_complex(incident: Incident) -> None:
    """A restricted incident cannot be in a complex. Each continues under the same commanders."""
    for part in ComplexIncident.objects.filter(Q(incident=incident) | Q(complex=incident)):
        lock(part, part.element)
        if part.incident_id == incident.id:
            _redact_complex(incident, part)
        else:
            withhold(incident, Event.objects.filter(subject_id=part.id))
        if not part.ended_at:
            writing.end(MACS, part, f"{part.incident} left its complex because of a restriction")
        lock(part.element)
        if not part.element.ended_at:
            close_element(MACS, part.element, "its incident left the complex")


def hidden_parts(complex_: Incident, viewer: Viewer | None) -> list[ComplexIncident]:
    """Return the complex's former parts that are now restricted, and that the viewer cannot see."""
    parts = ComplexIncident.objects.filter(complex=complex_, incident__is_restricted=True)
    return [
        e for e in parts.select_related("incident") if viewer and not viewer.may_see(e.incident)
    ]


def concealer(part: ComplexIncident) -> Callable[[str], str]:
    """Return a function that takes the name and location of a part out of a text."""
    states = Event.objects.filter(subject_id=part.element_id).values_list("data", flat=True)
    locations = {orjson.loads(each)["location"] for each in states} - {""}
    names = {name[:80] for name in names_of(part.incident)}
    substitutes = dict.fromkeys(locations, "") | dict.fromkeys(names, _label(part.incident))
    longest_first = sorted(substitutes, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?!\w)")
    return lambda text: pattern.sub(lambda found: substitutes[found[0]], text)


def _label(incident: Incident) -> str:
    return f"Incident {incident.number}"


def _redact_complex(incident: Incident, part: ComplexIncident) -> None:
    conceal = concealer(part)

    def in_field(field: str) -> Redaction:
        def rename(state: Mapping[str, Any]) -> dict[str, str]:
            return {field: conceal(state[field])}

        return rename

    events = Event.objects.filter(scope_id=part.complex_id).exclude(subject_kind__in=OWN_KINDS)
    naming = [seq for seq, text in events.values_list("seq", "summary") if conceal(text) != text]
    withhold(incident, Event.objects.filter(seq__in=naming))
    redact(incident, [part.element], lambda state: {"name": _label(incident), "location": ""})
    redact(incident, Advisory.objects.filter(scope_id=part.complex_id), in_field("message"))
    redact(incident, OperationalPeriod.objects.filter(incident=part.complex), in_field("summary"))
    redact(incident, WorkAssignment.objects.filter(incident=part.complex), in_field("report_to"))
