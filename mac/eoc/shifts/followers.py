import re
from collections.abc import Mapping
from typing import Any

from core.journal.withholding import redact
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import names_of, on_restrict
from mac.eoc.shifts.models import Shift


@on_restrict
def remove_from_handovers(incident: Incident) -> None:
    """Replace the lines that `draft_handover` wrote about the incident and its requests."""
    names = "|".join(map(re.escape, names_of(incident)))
    line = re.compile(rf"^- (?:{names})(?: \(exercise\): |: |, R-).*$", re.MULTILINE)

    def without_incident(state: Mapping[str, Any]) -> dict[str, str]:
        return {"handover": line.sub("- (restricted)", state["handover"])}

    since = Shift.objects.filter(updated_at__gte=incident.created_at)
    redact(incident, [each for each in since if line.search(each.handover)], without_incident)
