"""Adds the latest reports of the EOCs that report to this one.

Only what their managers approved comes up, because this EOC's staff cannot read their records.
"""

from datetime import timedelta

from django.utils import timezone

from incidents.base.incident.models import Incident
from mac.eoc.reports.facts.incidents import as_closed
from mac.eoc.reports.facts.items import Brief, Facts, Item
from mac.eoc.reports.facts.withholding import content_of
from mac.eoc.reports.models import EocReport

# An older report no longer describes the situation.
CURRENT_FOR = timedelta(days=3)
# Each EOC reports only its own.
NOT_ROLLED_UP = {"objectives", "eocs"}


def roll_up(brief: Brief, facts: Facts) -> None:
    issued = EocReport.objects.filter(
        eoc__parent=brief.eoc,
        status=EocReport.Status.ISSUED,
        is_exercise=brief.is_exercise,
        as_of__gte=timezone.now() - CURRENT_FOR,
    )
    latest = {each.eoc_id: each for each in issued.order_by("number")}
    seen_here = {str(each) for each in brief.recent.values_list("id", flat=True)}
    listed_here = {str(each) for each in brief.listed.values_list("id", flat=True)}
    facts["eocs"] = []
    for child in brief.eoc.children.order_by("name"):
        line: Item = {"id": str(child.id), "name": child.name}
        if (report := latest.get(child.id)) is None:
            facts["eocs"] += [] if child.department_id else [line]
            continue
        content = content_of(report, as_it_stands=True)
        source = {"report": str(report.id), "via": str(child.id)}
        line |= {name: content[name] for name in ("number", "as_of", "activation")}
        facts["eocs"].append(line | source | {"text": content["narrative"]["summary"]})
        for section, items in content["facts"].items():
            if section in NOT_ROLLED_UP:
                continue
            if section == "incidents":
                items = _as_they_stand([each for each in items if each["id"] not in listed_here])
            elif section != "events":
                # This EOC has read those for itself, and more recently.
                read_here = listed_here if section == "damage" else seen_here
                items = [each for each in items if each.get("incident") not in read_here]
            own = facts.setdefault(section, [])
            known = {each["id"] for each in own}
            own += [{"origin": source["via"]} | e | source for e in items if e["id"] not in known]
    facts["incidents"].sort(key=lambda each: each["is_closed"])


def _as_they_stand(items: list[Item]) -> list[Item]:
    """Drop the incidents that have since been merged, and mark those that have closed."""
    incidents = Incident.objects.filter(id__in=[each["id"] for each in items], merged_into=None)
    closed_at = {str(pk): at for pk, at in incidents.values_list("id", "closed_at")}
    return [
        kept | {"is_ranked": False}
        for each in items
        if each["id"] in closed_at
        for kept in (as_closed(each) if closed_at[each["id"]] else [each])
    ]
