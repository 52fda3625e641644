"""What changed since the last report, most important first."""

from collections.abc import Callable, Iterator

from core.wording import listed
from mac.eoc.boards.queries import WORST_FIRST
from mac.eoc.reports.document.situation import Situation, number
from mac.information.evacuation.models import ZoneStatus

MAX_NAMED = 8
# Returns the things of one kind in a report, each by what makes it the same thing in another.
Things = Callable[[Situation], dict[object, str]]


def changes_between(before: Situation, now: Situation) -> Iterator[str]:
    def compare(things: Things, added: str, removed: str = "") -> Iterator[str]:
        old, new = things(before), things(now)
        for heading, these, others in [(added, new, old), (removed, old, new)]:
            if heading and (names := [name for key, name in these.items() if key not in others]):
                yield f"{heading}: {listed(names, MAX_NAMED)}."

    if (was := before.content["activation"]) != (level := now.content["activation"]):
        yield f"The EOC went from {was.lower()} to {level.lower()}."
    yield from compare(_open_incidents, "New incidents", "No longer open")
    yield from compare(_zones, "New protective actions", "No longer in force")
    yield from compare(_declarations, "Declarations")
    yield from _lifeline_changes(before, now)
    for label, value in now.figures.items():
        if (earlier := before.figures[label]) != value and label != "Open incidents":
            way = "rose" if value > earlier else "fell"
            yield f"{label} {way} from {number(earlier)} to {number(value)}."
    yield from compare(_shelters, "Shelters opened", "Shelters closed")
    yield from compare(_closures, "Roads closed", "Roads reopened")
    yield from compare(_alerts, "New alerts", "Alerts ended")


def _lifeline_changes(before: Situation, now: Situation) -> Iterator[str]:
    statuses = {each["key"]: each["status"] for each in before.lifelines}
    changed = [e for e in now.lifelines if e["status"] != statuses.get(e["key"], "unknown")]
    for status in WORST_FIRST:
        if alike := [each for each in changed if each["status"] == status]:
            # Some of the names have commas or "and" in them.
            yield f"Now {alike[0]['label'].lower()}: {'; '.join(each['name'] for each in alike)}."


def _open_incidents(s: Situation) -> dict[object, str]:
    return {each["id"]: each["name"] for each in s.items("incidents") if not each["is_closed"]}


def _zones(s: Situation) -> dict[object, str]:
    return {
        (each["id"], each["status"]): f"{each['name']} ({ZoneStatus(each['status']).label.lower()})"
        for each in s.items("zones")
    }


def _declarations(s: Situation) -> dict[object, str]:
    names = [f"{each['name']} ({each['status'].lower()})" for each in s.rows("declarations")]
    return {each: each for each in names}


def _shelters(s: Situation) -> dict[object, str]:
    return {each["name"]: each["name"] for each in s.rows("shelters")}


def _closures(s: Situation) -> dict[object, str]:
    return {each["id"]: each["name"] for each in s.items("closures")}


def _alerts(s: Situation) -> dict[object, str]:
    """An alert is reissued every few hours with a new id, which is not a change."""
    return {each["name"]: each["name"] for each in s.items("alerts")}
