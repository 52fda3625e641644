from functools import cached_property, partial

from agencies.directory import actions
from agencies.directory.models import Agency
from core.imports.kinds import Change, TableImporter, differences, required
from core.imports.lines import Line
from core.journal.writing import validate

Kind = Agency.Kind
Entry = tuple[Line, dict[str, str]]

# The first of these words in a stated kind decides it: "US County/Local" is local.
KIND_WORDS = {
    "non-gov": Kind.NONGOVERNMENTAL,
    "county": Kind.LOCAL,
    "city": Kind.LOCAL,
    "trib": Kind.TRIBAL,
    **{kind.value: kind for kind in Kind},
}


class AgencyImporter(TableImporter[Entry]):
    kind = "agencies"
    aliases = {
        # NWCG's list has a `Code` that is only the last part of its unique `UnitId`.
        "unit_id": ["unit identifier"],
        "code": ["agency code", "FDID", "agency id", "abbreviation"],
        "name": ["agency name", "unit name", "fire dept name", "department name", "agency"],
        "kind": ["unit type", "agency type", "type"],
        "state": ["HQ state", "province"],
    }

    @cached_property
    def stored(self) -> dict[str, Agency]:
        return Agency.objects.in_bulk(field_name="code")

    def read(self, line: Line) -> tuple[str, Entry]:
        code = required(line.text("unit_id") or line.text("code"), "code").upper()
        stated = line.text("kind").lower()
        values = {
            "name": required(line.text("name"), "name"),
            "kind": next((kind for word, kind in KIND_WORDS.items() if word in stated), ""),
            "state": line.text("state"),
        }
        values = {name: value for name, value in values.items() if value}
        validate(Agency(code=code, **values))
        return code, (line, values)

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        line, values = entries[-1]
        if any(other != values for _, other in entries):
            line.warn("code", f"Rows with the code {key} differ; this one is used.")
        stored = self.stored.get(key)
        if stored is None:
            return Change(
                True, partial(actions.create_agency, actor=self.actor, code=key, **values)
            )
        changes = differences(line, stored, values)
        update = partial(actions.update_agency, actor=self.actor, agency=stored, **changes)
        return Change(False, update) if changes else None
