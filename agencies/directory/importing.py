from functools import cached_property, partial
from hashlib import sha256
from typing import Any

from agencies.directory import actions
from agencies.directory.models import Agency
from core.imports.entries import (
    differences,
    merge_entries,
    overwriting_changes,
    required,
    without_blanks,
)
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.writing import validate
from core.problems import Invalid
from core.tables.columns import fold

Kind = Agency.Kind

# The first of these words found in the row decides its kind, so "US County/Local" is local.
KIND_WORDS = {
    "nongov": Kind.NONGOVERNMENTAL,
    **dict.fromkeys(["county", "city", "municipal", "town", "district"], Kind.LOCAL),
    "trib": Kind.TRIBAL,
    "industrial": Kind.PRIVATE,
    **{kind.value: kind for kind in Kind},
}
NAME_HEADINGS = [
    "agency name",
    "unit name",
    "fire dept name",
    "fire department name",
    "department name",
]
NAME_HEADINGS += [
    "dept name",
    "organization name",
    "fd name",
    "agency",
    "department",
    "fire department",
]
GENERATED_CODES_NOTE = (
    "Some agencies have no code, so MACS generates one for each, such as {example}. If a column "
    "holds their codes, name it with --map code=COLUMN."
)


class AgencyImporter(TableImporter):
    kind = "agencies"
    columns = {
        # In a list of stations, a column headed just "name" holds the station's name.
        "name": Column(
            "Required.", [*NAME_HEADINGS[:8], "name", *NAME_HEADINGS[8:], "dept", "organization"]
        ),
        # NWCG's list has a `Code` that is only the last part of its unique `UnitId`.
        "unit_id": Column(aliases=["unit identifier", "NWCG unit id"]),
        "code": Column(
            "A unique code, such as a unit ID.",
            ["agency code", "agency id", "department code", "dept code", "abbreviation", "ORI"],
        ),
        "fdid": Column(aliases=["fire department id", "fire dept id", "NFIRS FDID", "NFIRS id"]),
        "kind": Column(
            "Local, state, federal, tribal, interagency, nongovernmental or private.",
            ["unit type", "agency type", "organization type", "type"],
        ),
        "state": Column("The state or province.", ["HQ state", "province", "ST"], is_common=True),
        "place": Column(aliases=["HQ city", "county", "city"]),
        "time_zone": Column("Such as America/Denver.", is_common=True),
        "id": Column(),
    }

    @cached_property
    def stored(self) -> dict[str, Agency]:
        return Agency.objects.in_bulk(field_name="code")

    @cached_property
    def in_file(self) -> dict[str, dict[str, Any]]:
        return {}

    @cached_property
    def states(self) -> dict[str, str]:
        """Map each code to its agency's state, for stored agencies and earlier rows of the file."""
        return {code: each.state.upper() for code, each in self.stored.items()}

    @cached_property
    def namesakes(self) -> dict[str, list[Agency]]:
        found: dict[str, list[Agency]] = {}
        for agency in self.stored.values():
            found.setdefault(fold(agency.name), []).append(agency)
        return found

    def read(self, line: Line) -> tuple[str, Entry]:
        name, kind_text = required(line.text("name"), "name"), fold(line.text("kind"))
        kind = next((kind.value for word, kind in KIND_WORDS.items() if word in kind_text), "")
        values = without_blanks({"name": name, "kind": kind})
        values |= without_blanks({each: line.text(each) for each in ("state", "time_zone")})
        code = self._code_in(line).upper()
        validate(Agency(code=code, **values))
        stored = self.stored.get(code)
        earlier = self.in_file.setdefault(code, vars(stored) if stored else values)
        if all(_differ(earlier.get(each), values.get(each)) for each in ("name", "state")):
            cause = (
                f"{earlier['name']} in {earlier['state']} already has this code. Use a different "
                "code."
            )
            raise Invalid(cause, field="code")
        return code, Entry(line, values)

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        entry, values, agency = entries[0], merge_entries(entries), self.stored.get(key)
        if agency is None:
            create = partial(actions.create_agency, actor=self.actor, code=key, **values)
            return entry.creates(values["name"], create)
        changes = overwriting_changes(entry.line, agency, values)
        update = partial(actions.update_agency, actor=self.actor, agency=agency, **changes)
        return entry.updates(agency, differences(entry.line, agency, changes), update)

    def _code_in(self, line: Line) -> str:
        if code := line.key("unit_id") or line.key("code"):
            # Spreadsheets drop the leading zeros of a code that is a fire department ID (FDID).
            padded = line.code("code", 5)
            return padded if code not in self.stored and padded in self.stored else code
        if fdid := line.code("fdid", 5).upper():
            return self._nationally_unique_code(fdid, line)
        if line.source.has("unit_id") or line.source.has("code"):
            return required("", "unit_id" if line.source.has("unit_id") else "code")
        return self._generate_code(line)

    def _nationally_unique_code(self, fdid: str, line: Line) -> str:
        """Return a nationally unique code. An FDID is unique only within its state."""
        state = line.text("state").upper()
        longer = f"{state}-{fdid}"
        if longer in self.states:
            return longer
        if not state or self.states.setdefault(fdid, state) in {state, ""}:
            return fdid
        self.states[longer] = state
        line.warn(
            "fdid",
            f"An agency in {self.states[fdid]} already has this ID, so this agency's code is "
            f"{longer}.",
        )
        return longer

    def _generate_code(self, line: Line) -> str:
        name, state, place = (line.text(each) for each in ("name", "state", "place"))
        known = [a for a in self.namesakes.get(fold(name), ()) if state in {"", a.state}]
        # The agency may have been imported before with its accents, or without them.
        codes = [_code_of(spelling, state, place) for spelling in [name, *map(str, known)]]
        code = next((each for each in codes if each in self.stored), codes[0])
        if code not in self.stored and len(known) == 1 and not place:
            return known[0].code
        line.source.note(GENERATED_CODES_NOTE, example=code)
        return code


def _code_of(name: str, state: str, place: str) -> str:
    """Derive an agency's code. Stored codes were made this way, so it keeps accents."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    initials = letters("".join(word[0] for word in name.split()))[:6]
    identity = repr([letters(name) or name, letters(state), letters(place)])
    return f"{initials}-{sha256(identity.encode()).hexdigest()[:8]}".upper()


def _differ(one: str | None, other: str | None) -> bool:
    return bool(one and other and fold(one) != fold(other))
