"""The tables of a report, as plain text."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from django.utils.text import Truncator

from incidents.ics_forms.sheets import joined, labeled, lines
from incidents.operations.command.situation.figures import FIGURES, Reading
from mac.eoc.boards.queries import over_capacity
from mac.eoc.reports.document.situation import Situation, number
from mac.eoc.reports.facts.items import Item
from mac.information.evacuation.models import URGENCY, ZoneStatus

# The totals count every row, and the API's lists have the rest.
MAX_ROWS = 300
MAX_CELL_LENGTH = 2000


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    columns: list[str]
    # Each column's share of the width.
    widths: list[float]
    rows: list[list[str]]
    note: str

    @property
    def labeled_rows(self) -> list[list[tuple[str, str]]]:
        return [list(zip(self.columns, row, strict=True)) for row in self.rows]


def sections_of(situation: Situation) -> Iterator[Section]:
    """Yield the sections. One with no rows is kept only if its reader would look for it."""
    for build in SECTIONS:
        if (section := build(situation)).rows or section.note:
            yield section


def figures_in_words(incident: Item) -> str:
    figures = incident["figures"]
    return joined(*(Reading(f, figures[name]) for name, f in FIGURES.items() if name in figures))


def _table(
    key: str,
    title: str,
    columns: dict[str, float],
    rows: Iterable[list[str]],
    *,
    note: str = "",
    empty: str = "",
) -> Section:
    rows = list(rows)
    if len(rows) > MAX_ROWS:
        note = f"{note} These are the first {MAX_ROWS} of {len(rows):,}.".strip()
    shown = [[Truncator(cell).chars(MAX_CELL_LENGTH) for cell in row] for row in rows[:MAX_ROWS]]
    return Section(key, title, [*columns], [*columns.values()], shown, note if rows else empty)


def _reported(s: Situation, row: Item) -> str:
    return f"{s.when(row['at'])}{' (stale)' if row['is_stale'] else ''}"


def _newest_first(items: list[Item]) -> list[Item]:
    return sorted(items, key=lambda each: each["at"], reverse=True)


def _incidents(s: Situation) -> Section:
    items = s.items("incidents")
    rows = (
        [
            str(place) if e["is_ranked"] else "",
            lines(e["name"], joined(e["kind"], e["location"]), e["is_closed"] and "Closed"),
            lines(
                figures_in_words(e),
                e["text"],
                labeled("Reported", s.when(e["reported_at"])) or "No report yet",
            ),
            lines(
                joined(*e["commanders"]),
                e["units"] and f"Units: {e['units']:,}, personnel: {e['personnel']:,}",
            ),
        ]
        for place, e in enumerate(items, start=1)
    )
    is_partial = not all(each["is_ranked"] or each["is_closed"] for each in items)
    return _table(
        "incidents",
        "Incidents, in priority order",
        {"#": 0.25, "Incident": 2, "Situation": 4.5, "Command": 1.9},
        rows,
        note="Those with no number are not ranked by this EOC." if is_partial else "",
        empty="No incident is open.",
    )


def _eocs(s: Situation) -> Section:
    rows = (
        [e["name"], e["activation"], f"No. {e['number']}, {s.when(e['as_of'])}", e["text"]]
        if "report" in e
        else [e["name"], "", "No current report", ""]
        for e in sorted(s.items("eocs"), key=lambda each: "report" not in each)
    )
    columns = {"EOC": 2, "Activation": 1.4, "Report": 1.9, "Summary": 4}
    note = "The figures in this report include theirs."
    return _table("eocs", "Reports from other EOCs", columns, rows, note=note)


def _objectives(s: Situation) -> Section:
    rows = ([each["text"], each["status"]] for each in s.items("objectives"))
    return _table("objectives", "EOC objectives", {"Objective": 7, "Status": 1}, rows)


def _events(s: Situation) -> Section:
    rows = ([s.when(e["at"]), e["text"], e["name"]] for e in _newest_first(s.items("events")))
    columns = {"Time": 1.4, "Event": 5, "From": 1.8}
    return _table("events", "Significant events", columns, rows, empty="None to report.")


def _lifelines(s: Situation) -> Section:
    rows = (
        [e["name"], e["label"], e["text"], s.when(e["until"]) or "No estimate"]
        for e in s.lifelines
        if e["text"]
    )
    columns = {"Lifeline": 1.9, "Status": 1, "Impact and actions": 4, "Stable by": 1.5}
    return _table("lifelines", "Impacted lifelines", columns, rows)


def _zones(s: Situation) -> Section:
    rows = (
        [e["name"], str(ZoneStatus(e["status"]).label), number(e["population"]), s.when(e["at"])]
        for e in sorted(s.items("zones"), key=lambda each: (-URGENCY[each["status"]], each["name"]))
    )
    columns = {"Zone": 3, "Status": 2, "Population": 1.2, "Since": 1.5}
    return _table("zones", "Evacuation zones", columns, rows)


def _shelters(s: Situation) -> Section:
    def status(row: Item) -> str:
        over = over_capacity(row["cells"]["occupancy"], row["cells"]["capacity"])
        return lines(row["status"], over and f"{over:,} over capacity")

    rows = (
        [
            lines(e["name"], e["address"]),
            status(e),
            number(e["cells"]["occupancy"]),
            number(e["cells"]["capacity"]),
            joined(e["cells"]["pets"], e["cells"]["accessibility"]),
            _reported(s, e),
        ]
        for e in s.rows("shelters")
    )
    columns = {"Shelter": 2.7, "Status": 1.6, "Occupancy": 1.1, "Capacity": 1, "Access": 2}
    occupancy, capacity = (s.sum("shelters", each) for each in ("occupancy", "capacity"))
    note = f"Total occupancy is {number(occupancy)}"
    note += f", and capacity is {number(capacity)}." if capacity else "."
    columns["Reported"] = 1.7
    return _table("shelters", "Shelters", columns, rows, note=note, empty="None is open.")


def _requests(s: Situation) -> Section:
    def progress(request: Item) -> str:
        counts = [f"{request[n]:,} {n}" for n in ("arrived", "committed") if request[n]]
        suppliers = (f"{name} ({count:,})" for name, count in request["suppliers"].items())
        return lines(joined(request["status"], *counts), labeled("From", joined(*suppliers)))

    rows = (
        [
            lines(e["name"], e["is_urgent"] and "Urgent"),
            e["requester"],
            progress(e),
            e["holder"],
            s.when(e["at"]),
        ]
        for e in sorted(s.items("requests"), key=lambda e: (not e["is_open"], not e["is_urgent"]))
    )
    columns = {"Request": 2.1, "For": 1.8, "Status": 2.6, "With": 1.9, "Requested": 1.6}
    note = "The open requests, urgent first, and then those that were recently filled."
    return _table("requests", "Resource requests", columns, rows, note=note, empty="None is open.")


def _closures(s: Situation) -> Section:
    rows = (
        [e["name"], e["text"], s.when(e["at"]), s.when(e["until"])] for e in s.items("closures")
    )
    columns = {"Road": 3, "Reason": 2.5, "Since": 1.5, "Expected to reopen": 1.6}
    return _table("closures", "Road closures", columns, rows)


def _board(key: str, title: str, name: str, **cells: str) -> Callable[[Situation], Section]:
    """Return a section that lists a kind of board. `cells` has each cell's heading."""

    def build(s: Situation) -> Section:
        def text(row: Item, cell: str) -> str:
            value = row["cells"][cell]
            if cell.endswith("_at"):
                return s.when(value)
            return value if isinstance(value, str) else number(value)

        rows = (
            [
                lines(e["name"], e["address"]),
                e["status"],
                *(text(e, c) for c in cells),
                _reported(s, e),
            ]
            for e in s.rows(key)
        )
        columns = {name: 2.5, "Status": 1.1, **dict.fromkeys(cells.values(), 1.5), "Reported": 1.7}
        return _table(key, title, columns, rows)

    return build


def _damage(s: Situation) -> Section:
    total = sum((counts for _, counts in s.damage), Counter[str]())
    labels = {k: label for e in s.items("damage") for k, label in e["labels"].items() if total[k]}
    places = [*s.damage, *([("Total", total)] if len(s.damage) > 1 else [])]
    rows = (
        [name, *(number(counts[each]) for each in labels), number(counts.total())]
        for name, counts in places
    )
    columns = {"Jurisdiction": 2, **dict.fromkeys(labels.values(), 1.0), "All structures": 1.2}
    return _table("damage", "Damage assessment", columns, rows)


def _alerts(s: Situation) -> Section:
    rows = (
        [
            lines(e["name"], e["sender"]),
            e["severity"],
            Truncator(e["area"]).chars(200),
            s.when(e["until"]),
        ]
        for e in s.items("alerts")
    )
    columns = {"Alert": 2.6, "Severity": 1, "Area": 3.3, "Until": 1.5}
    return _table("alerts", "Weather and other alerts", columns, rows, empty="None received.")


def _releases(s: Situation) -> Section:
    rows = ([s.when(e["at"]), e["text"], e["kind"]] for e in _newest_first(s.items("releases")))
    columns = {"Published": 1.4, "Release": 5, "Kind": 1.8}
    return _table("releases", "Public information", columns, rows, empty="No new releases.")


SECTIONS: list[Callable[[Situation], Section]] = [
    _incidents,
    _eocs,
    _events,
    _objectives,
    _lifelines,
    _zones,
    _shelters,
    _requests,
    _closures,
    _board(
        "outages",
        "Utility outages",
        "Outage",
        service="Service",
        customers="Customers out",
        restores_at="Restored by",
    ),
    _board(
        "facilities",
        "Affected facilities",
        "Facility",
        type="Type",
        power="Power",
        beds_available="Beds available",
    ),
    _board(
        "distribution",
        "Points of distribution",
        "Site",
        supplies="Supplies",
        hours="Hours",
        served="Households",
    ),
    _damage,
    _board(
        "declarations",
        "Declarations",
        "Declaration",
        level="Level",
        number="Number",
        declared_at="Declared",
    ),
    _alerts,
    _releases,
]
