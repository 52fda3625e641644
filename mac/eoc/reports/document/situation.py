"""A report's facts, with each thing counted once, and their totals."""

from collections import Counter, defaultdict
from datetime import datetime
from functools import cached_property
from typing import Any

from core.folding import fold_text
from core.times import local_text
from incidents.complexes.totals import add_up_reports
from incidents.operations.command.situation.figures import FIGURES
from incidents.operations.command.situation.models import SituationReport
from mac.eoc.boards.queries import WORST_FIRST
from mac.eoc.reports.facts.items import Item
from mac.eoc.reports.models import Content
from mac.information.evacuation.models import ZoneStatus

DAMAGED = ["major", "minor", "affected"]


class Situation:
    def __init__(self, content: Content) -> None:
        self.content = content

    def items(self, section: str) -> list[Item]:
        items: list[Item] = self.content["facts"].get(section, [])
        return items

    def when(self, moment: str | None, *, year: bool = False) -> str:
        zone = self.content["zone"]
        return local_text(datetime.fromisoformat(moment), zone, year=year) if moment else ""

    def rows(self, board: str) -> list[Item]:
        """Return a kind of board's rows. Of two for one place, the newer report is kept."""
        by_name: dict[str, list[Item]] = defaultdict(list)
        for row in sorted(self.items(board), key=lambda each: each["at"] or "", reverse=True):
            namesakes = by_name[fold_text(row["name"])]
            if not any(_is_same_place(row, each) for each in namesakes):
                namesakes.append(row)
        return [row for name in sorted(by_name) for row in by_name[name]]

    def sum(self, board: str, cell: str) -> float:
        return sum(each["cells"][cell] or 0 for each in self.rows(board))

    @cached_property
    def lifelines(self) -> list[Item]:
        """Give each lifeline the worst status that any board knows of, and all of the impacts."""
        by_key: dict[str, list[Item]] = defaultdict(list)
        for item in self.items("lifelines"):
            by_key[item["key"]].append(item)
        names = {
            each["id"]: each["name"] for each in [*self.items("eocs"), *self.items("incidents")]
        }

        def merged(alike: list[Item]) -> Item:
            worst = min(
                alike, key=lambda e: (e["status"] == "unknown", WORST_FIRST.index(e["status"]))
            )
            impacted = [each for each in alike if each["text"]]
            lines = [
                f"{place}, {line}" if (place := names.get(e.get("via") or e["incident"])) else line
                for e in impacted
                for line in e["text"].splitlines()
            ]
            times = [each["until"] for each in impacted]
            until = max(times, key=datetime.fromisoformat) if times and all(times) else None
            return worst | {"text": "\n".join(lines), "until": until}

        return [merged(each) for each in by_key.values()]

    @cached_property
    def damage(self) -> list[tuple[str, Counter[str]]]:
        """Return each jurisdiction's counts. If two EOCs assessed it, the fuller count is kept."""
        places: dict[Any, dict[Any, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        for item in self.items("damage"):
            origin = item.get("origin")
            places[item["name"], item["jurisdiction"] or origin][origin].update(item["counts"])
        return [(name, max(each.values(), key=Counter.total)) for (name, _), each in places.items()]

    @cached_property
    def figures(self) -> dict[str, float]:
        """Return the totals by their labels, people first."""
        incidents = {each["id"]: each for each in self.items("incidents")}
        reports = [SituationReport(incident_id=pk, **e["figures"]) for pk, e in incidents.items()]
        complex_of = {pk: e["complex"] for pk, e in incidents.items() if e["complex"] in incidents}
        nothing = {"units": 0, "personnel": 0, "estimated_cost": 0}
        totals = add_up_reports(set(incidents), complex_of, reports, **nothing).figures
        damage = sum((counts for _, counts in self.damage), Counter[str]())
        # The incidents and the EOC count these same things, so the two are never added together.
        for name, counted in {
            "people_sheltered": self.sum("shelters", "occupancy"),
            "customers_without_service": self.sum("outages", "customers"),
            "structures_destroyed": damage["destroyed"],
            "structures_damaged": sum(damage[each] for each in DAMAGED),
            "roads_closed": len(self.items("closures")),
        }.items():
            totals[name] = max(totals.get(name, 0), counted)
        ordered = [each for each in self.items("zones") if each["status"] == ZoneStatus.ORDER]
        people = {f.label: totals.get(n, 0) for n, f in FIGURES.items() if f.is_about_people}
        others = {f.label: totals.get(n, 0) for n, f in FIGURES.items() if not f.is_about_people}
        open_ids = {pk for pk, each in incidents.items() if not each["is_closed"]}
        return {
            **people,
            "Under evacuation order": sum(each["population"] or 0 for each in ordered),
            "Shelters open": len(self.rows("shelters")),
            **others,
            "Open incidents": len(open_ids - set(complex_of.values())),
            "Responders": sum(each["personnel"] for each in incidents.values()),
            "Open requests": sum(each["is_open"] for each in self.items("requests")),
        }


def number(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"


def _is_same_place(one: Item, other: Item) -> bool:
    """Judge two rows that have the same name. Two counties can each have a High School."""
    if one["board"] == other["board"]:
        return False
    if one["address"] and fold_text(one["address"]) == fold_text(other["address"]):
        return True
    if one["point"] and other["point"]:
        # This is about a third of a mile.
        return all(abs(a - b) < 0.005 for a, b in zip(one["point"], other["point"], strict=True))
    are_neighbors = one.get("via") and other.get("via") and one["via"] != other["via"]
    return not are_neighbors and not (one["address"] and other["address"])
