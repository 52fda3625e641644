"""Imports rosters. A name alone does not identify a person, because two people can share one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any
from uuid import UUID

from agencies.directory.lookup import AGENCY_COLUMNS, AgencyFinder
from agencies.directory.models import Agency
from agencies.people import actions
from agencies.people.access import DISPATCH
from agencies.people.models import Person
from core.folding import fold_text
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.writing import validate
from core.problems import Invalid
from core.tables.columns import fold

# The fields that distinguish people with the same name, most reliable first. An ID or an employee
# number still matches after a name change.
ID_FIELDS = ["id", "external_id"]
TRAITS = [*ID_FIELDS, "email", "phone", "rank"]
GRADES = rows.choice_lookup(Person.Grade)
ACTIVE = dict.fromkeys(["active", "yes", "y", "true", "t", "1", "x", "current"], True)
ACTIVE |= dict.fromkeys(["inactive", "no", "n", "false", "f", "0", "retired", "separated"], False)
ACTIVE |= dict.fromkeys(["terminated", "resigned", "former", "deceased"], False)
SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "md", "rn", "phd"}


def _normalize_name(name: str) -> str:
    """Normalize a name for matching, so that "Vale, Ada" matches "Ada Vale"."""
    last, comma, given = fold_text(name).partition(",")
    is_inverted = comma and fold(given) not in SUFFIXES
    return " ".join((f"{given} {last}" if is_inverted else fold_text(name)).split())


@dataclass(eq=False)
class Identity:
    """What the file's rows, or the database, say about one person's identity."""

    traits: dict[str, str]
    stored: Person | None = None

    @classmethod
    def of(cls, values: Mapping[str, Any], stored: Person | None = None) -> "Identity":
        traits = {name: fold(str(values.get(name) or "")) for name in [*TRAITS, "name"]}
        traits["name"] = _normalize_name(values["name"])
        traits["phone"] = traits["phone"][-10:]
        # Spreadsheets drop the leading zeros of a badge number.
        traits["external_id"] = traits["external_id"].lstrip("0") or traits["external_id"][:1]
        return cls(rows.without_blanks(traits), stored)

    @property
    def words(self) -> set[str]:
        return set(self.traits["name"].split())

    def agrees(self, other: "Identity", trait: str) -> bool | None:
        mine, theirs = self.traits.get(trait), other.traits.get(trait)
        return mine == theirs if mine and theirs else None

    def could_match(self, other: "Identity") -> bool:
        for trait in [*ID_FIELDS, "email"]:
            if (verdict := self.agrees(other, trait)) is not None:
                return verdict
        return all(self.agrees(other, trait) is not False for trait in TRAITS)


@dataclass
class Roster:
    _by_trait: dict[tuple[str, str], list[Identity]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def add_former_name(self, someone: Identity, name: str) -> None:
        if someone not in (namesakes := self._by_trait["name", _normalize_name(name)]):
            namesakes.append(someone)

    def add(self, someone: Identity) -> None:
        for trait in [*ID_FIELDS, "name"]:
            if (value := someone.traits.get(trait)) and someone not in self._by_trait[trait, value]:
                self._by_trait[trait, value].append(someone)

    def sharing(self, trait: str, someone: Identity) -> list[Identity]:
        return self._by_trait.get((trait, someone.traits.get(trait, "")), [])

    def find_by_id(self, someone: Identity) -> Identity | None:
        sharing = (each for trait in ID_FIELDS for each in self.sharing(trait, someone))
        return next((each for each in sharing if someone.agrees(each, "id") is not False), None)


class PersonImporter(TableImporter):
    kind = "people"
    right = DISPATCH
    needs = [["name", "last_name", "first_name"]]
    columns = {
        **AGENCY_COLUMNS,
        "name": Column("Required.", ["full name", "employee name", "member name", "member"]),
        "first_name": Column(aliases=["first", "given name", "fname", "forename"]),
        "last_name": Column(aliases=["last", "surname", "family name", "lname"]),
        "external_id": Column(
            "A badge or employee number. Later imports use it to match the person.",
            [
                f"{whose} {what}"
                for whose in ("employee", "emp", "badge", "personnel", "member", "staff")
                for what in ("id", "number", "no", "num", "")
                if what or whose == "badge"
            ],
        ),
        "rank": Column("A rank or a job title.", ["title", "job title", "position", "role"]),
        "grade": Column("Member, officer or chief."),
        "phone": Column(
            "The number as it is dialed.",
            ["cell", "cell phone", "mobile", "mobile phone", "phone number", "telephone", "tel"],
        ),
        "email": Column("One address.", ["email address", "work email", "mail"]),
        "is_active": Column("Yes or no.", ["active", "status"]),
        "id": Column(),
    }

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def in_file(self) -> dict[Agency, Roster]:
        return defaultdict(Roster)

    @cached_property
    def stored_rosters(self) -> dict[UUID, Roster]:
        rosters: dict[UUID, Roster] = defaultdict(Roster)
        everyone = Person.objects.filter(agency__in=list(self.in_file)).order_by("created_at")
        known = {person: Identity.of(vars(person), person) for person in everyone}
        for person, someone in known.items():
            rosters[person.agency_id].add(someone)
        for person, name in rows.original_names(known):
            rosters[person.agency_id].add_former_name(known[person], name)
        return rosters

    @cached_property
    def matched(self) -> set[Identity]:
        return set()

    def read(self, line: Line) -> tuple[tuple[Agency, Identity], Entry]:
        agency, identifier = self.agencies.find_authorized(line, DISPATCH), line.id()
        name, surname = line.text("name") or line.text("first_name"), line.text("last_name")
        if not (line.text("name") and fold_text(surname) in fold_text(name)):
            name = f"{name} {surname}".strip()
        is_numbered = not (identifier or line.source.has_row_numbers)
        values = rows.without_blanks(
            {
                "name": rows.required(name, "name"),
                # An ID from another program is treated as the person's employee number.
                "external_id": line.key("external_id") or (line.known("id") if is_numbered else ""),
                "rank": line.text("rank"),
                "grade": line.choice("grade", GRADES),
                "phone": line.text("phone"),
                "email": line.known("email"),
                "is_active": line.choice("is_active", ACTIVE),
            }
        )
        validate(Person(**values))
        someone = self._match_earlier_rows(agency, Identity.of(values | {"id": identifier}))
        return (agency, someone), Entry(line, values, more={"id": identifier})

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        """Match the rows with the most identifying details first, so they get the right records."""
        return sorted(records.items(), key=lambda r: [t not in r[0][1].traits for t in TRAITS])

    def plan(self, key: tuple[Agency, Identity], entries: list[Entry]) -> Change | None:
        (agency, someone), entry, values = key, entries[0], rows.merge_entries(entries)
        match = self._find_stored(agency, someone)
        if match is None or (person := match.stored) is None:
            values |= rows.reusable_id(entry.more["id"])
            add = partial(actions.add_person, actor=self.actor, agency=agency, **values)
            return entry.creates(values["name"], add)
        self.matched.add(match)
        if someone.agrees(match, "external_id"):
            del values["external_id"]
        if match in self.stored_rosters[agency.id].sharing("name", someone):
            if not someone.agrees(match, "name"):
                entry.line.warn(
                    "name", f"This person has been renamed {person}, and keeps that name."
                )
            del values["name"]
        elif not someone.agrees(match, "id") and someone.words.isdisjoint(match.words):
            raise Invalid(f"{person} already has this number.", field="external_id")
        changes = rows.overwriting_changes(entry.line, person, values)
        update = partial(actions.update_person, actor=self.actor, person=person, **changes)
        return entry.updates(person, rows.differences(entry.line, person, changes), update)

    def _match_earlier_rows(self, agency: Agency, someone: Identity) -> Identity:
        roster = self.in_file[agency]
        namesakes = (each for each in roster.sharing("name", someone) if someone.could_match(each))
        same = roster.find_by_id(someone) or next(namesakes, someone)
        if same.agrees(someone, "name") is False and not same.agrees(someone, "id"):
            raise Invalid("An earlier row gives this number to someone else.", field="external_id")
        same.traits |= someone.traits
        roster.add(same)
        return same

    def _find_stored(self, agency: Agency, someone: Identity) -> Identity | None:
        roster = self.stored_rosters[agency.id]
        if numbered := roster.find_by_id(someone):
            return numbered
        namesakes = roster.sharing("name", someone)
        free = [
            each
            for each in namesakes
            if each not in self.matched
            and not any(someone.agrees(each, trait) is False for trait in ID_FIELDS)
        ]
        if possible := [each for each in free if someone.could_match(each)]:
            return max(possible, key=lambda each: [bool(someone.agrees(each, t)) for t in TRAITS])
        # If the file and the database each have only one person with this name, assume that it is
        # the same person with a new rank or phone number.
        is_alone = len(namesakes) == len(self.in_file[agency].sharing("name", someone)) == 1
        reachable = [
            e for e in free if {someone.agrees(e, "email"), someone.agrees(e, "phone")} != {False}
        ]
        return reachable[0] if reachable and is_alone else None
