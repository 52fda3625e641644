"""What a restriction does to a complex, whose records name its incidents."""

import re
from collections.abc import Mapping
from typing import Any

from django.db.models import Q

from core.access.actor import MACS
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


def _redact_complex(incident: Incident, part: ComplexIncident) -> None:
    label = f"Incident {incident.number}"
    names = sorted({name[:80] for name in names_of(incident)}, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?!\w)")

    def in_field(field: str) -> Redaction:
        def rename(state: Mapping[str, Any]) -> dict[str, str]:
            return {field: pattern.sub(label, state[field])}

        return rename

    events = Event.objects.filter(scope_id=part.complex_id).exclude(subject_kind__in=OWN_KINDS)
    naming = [seq for seq, text in events.values_list("seq", "summary") if pattern.search(text)]
    withhold(incident, Event.objects.filter(seq__in=naming))
    redact(incident, [part.element], lambda state: {"name": label, "location": ""})
    redact(incident, Advisory.objects.filter(scope_id=part.complex_id), in_field("message"))
    redact(incident, OperationalPeriod.objects.filter(incident=part.complex), in_field("summary"))
