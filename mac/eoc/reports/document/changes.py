"""What changed since the last report, most important first."""

from collections.abc import Iterable, Iterator

from core.wording import listed
from mac.eoc.reports.document.situation import Situation, number
from mac.eoc.reports.facts.items import Item
from mac.information.evacuation.models import ZoneStatus


def changes_between(before: Situation, now: Situation) -> Iterator[str]:
    if (was := before.content["activation"]) != (level := now.content["activation"]):
        yield f"The EOC went from {was.lower()} to {level.lower()}."

    def open_incidents(situation: Situation) -> list[Item]:
        return [each for each in situation.items("incidents") if not each["is_closed"]]

    def zones(situation: Situation) -> list[Item]:
        return [
            {
                "id": (e["id"], e["status"]),
                "name": f"{e['name']} ({ZoneStatus(e['status']).label.lower()})",
            }
            for e in situation.items("zones")
        ]

    yield from _compare(
        open_incidents(before), open_incidents(now), "New incidents", "No longer open"
    )
    yield from _compare(zones(before), zones(now), "New protective actions", "No longer in force")
    statuses = {each["key"]: each["label"] for each in before.lifelines}
    for lifeline in now.lifelines:
        if (was := statuses.get(lifeline["key"], "Unknown")) != lifeline["label"]:
            yield f"{lifeline['name']} went from {was.lower()} to {lifeline['label'].lower()}."
    for label, value in now.figures.items():
        if (earlier := before.figures[label]) != value and label != "Open incidents":
            way = "rose" if value > earlier else "fell"
            yield f"{label} {way} from {number(earlier)} to {number(value)}."
    yield from _compare(
        _named(before, "shelters"), _named(now, "shelters"), "Shelters opened", "Shelters closed"
    )
    yield from _compare(
        before.items("closures"), now.items("closures"), "Roads closed", "Roads reopened"
    )
    yield from _compare(_declarations(before), _declarations(now), "Declarations")
    yield from _compare(_alerts(before), _alerts(now), "New alerts", "Alerts ended")


def _compare(before: list[Item], now: list[Item], added: str, removed: str = "") -> Iterator[str]:
    for heading, these, others in [(added, now, before), (removed, before, now)]:
        known = {each["id"] for each in others}
        if heading and (names := [each["name"] for each in these if each["id"] not in known]):
            yield f"{heading}: {listed(names, 8)}."


def _by_name(names: Iterable[str]) -> list[Item]:
    return [{"id": each, "name": each} for each in dict.fromkeys(names)]


def _named(situation: Situation, board: str) -> list[Item]:
    return _by_name(each["name"] for each in situation.rows(board))


def _declarations(situation: Situation) -> list[Item]:
    return _by_name(f"{e['name']} ({e['status'].lower()})" for e in situation.rows("declarations"))


def _alerts(situation: Situation) -> list[Item]:
    """An alert is reissued every few hours with a new id, which is not a change."""
    return _by_name(each["name"] for each in situation.items("alerts"))
