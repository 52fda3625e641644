"""Reads a unit's kind, type and staffing as rosters and check-in sheets write them."""

import re
from typing import Any

from agencies.inventory.models import ResourceKind as Kind
from core.imports.entries import PEOPLE, choice_lookup, without_blanks
from core.imports.kinds import Column
from core.imports.lines import Line
from core.tables.columns import fold

KIND_SYNONYMS = {
    Kind.ENGINE: "eng, pumper, fire engine, brush, brush truck, brush engine, wildland engine",
    Kind.TRUCK: "ladder, ladder truck, aerial, tower, quint, tiller",
    Kind.RESCUE: "squad, heavy rescue, USAR",
    Kind.AMBULANCE: "medic, amb, ALS ambulance, BLS ambulance",
    Kind.WATER_TENDER: "tender, WT",
    Kind.HAND_CREW: "crew, hotshot, hotshots, hotshot crew, IHC",
    Kind.DOZER: "bulldozer",
    Kind.HELICOPTER: "helo, copter, heli",
    Kind.BOAT: "fireboat",
    Kind.COMMAND_VEHICLE: "command, battalion, chief",
    Kind.OVERHEAD: "OH, person, individual",
}
KINDS = choice_lookup(
    Kind, **{fold(word): k.value for k, words in KIND_SYNONYMS.items() for word in words.split(",")}
)
NUMERALS = ["i", "ii", "iii", "iv", "v", "vi", "vii"]
TYPE = re.compile(rf"(?:\b(?:type|t)[ -]?|^)(\d|{'|'.join(NUMERALS)})(?:\.0+)?\b", re.IGNORECASE)

# Order matters. If the file has a heading listed before "name", its "name" column is a person's.
CALL_SIGN_HEADINGS = ["call sign", "unit", "unit name", "unit id", "apparatus"]
CALL_SIGN_HEADINGS += [
    "resource name or identifier",
    "resource id",
    "unit number",
    "radio id",
    "designator",
]
CALL_SIGN_HEADINGS += [
    "unit no",
    "apparatus id",
    "apparatus name",
    "name",
    "resource name",
    "resource",
    "vehicle",
    "rig",
    "equipment",
]
HEADCOUNT_HEADINGS = [
    "staffing",
    "crew size",
    "people",
    "persons",
    "headcount",
    "number of personnel",
]
HEADCOUNT_HEADINGS += [
    "total number of personnel",
    "total personnel",
    "no of personnel",
    "personnel count",
]
CAPABILITY_COLUMNS = {
    "name": Column("The unit's call sign. Required.", CALL_SIGN_HEADINGS),
    "kind": Column(
        "Such as engine, truck, ambulance or hand crew.",
        ["resource kind", "unit type", "apparatus type", "resource type", "category", "class"],
        is_common=True,
    ),
    "type": Column("1 to 7.", ["NIMS type", "ICS type", "kind/type"]),
    "personnel": Column(
        "The number of people.",
        HEADCOUNT_HEADINGS,
    ),
}


def read_capability(line: Line) -> dict[str, Any]:
    """Read the kind, type and staffing from a row.

    Either the kind column or the type column may say "Engine", "Type 3" or "Type III Engine".
    """
    found: dict[str, Any] = {"personnel": line.count("personnel", PEOPLE)}
    for name in ("type", "kind"):
        text = line.known(name)
        if typed := TYPE.search(text):
            numeral = typed[1].lower()
            found["type"] = int(numeral) if numeral.isdecimal() else NUMERALS.index(numeral) + 1
        words = fold(TYPE.sub("", text))
        if words in KINDS:
            found["kind"] = KINDS[words]
        elif words == "tanker":
            line.warn(name, "A tanker could be a water tender or an air tanker. Specify which.")
        elif words:
            line.warn(
                name, f"“{text}” is not a resource kind that MACS recognizes, so it is ignored."
            )
    return without_blanks(found)
