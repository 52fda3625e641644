"""Reads a list of people, as pasted from a spreadsheet or an email's To line, or as typed."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from core.folding import fold_text
from core.problems import Invalid

ADDRESS = re.compile(r"""(?:mailto:)?([^\s<>()\[\],;:"|]*@[^\s<>()\[\],;:"|]*)""")
PHONE = re.compile(r"(?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\b\d{3}[ .-]?)?\b\d{3}[ .-]\d{4}\b|\b\d{10}\b")
# An email's label, a bullet, or a number in a list.
LEADER = re.compile(r"^ *(?:(?:to|cc|bcc|from):|[-*•]\s|\d{1,3}[.)]\s)\s*", re.IGNORECASE)
SEPARATOR = re.compile(r"[\t,;|:<>()\[\]]|\s[-\u2013\u2014/]\s|\s{2,}")
NAME_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv|md|rn|phd)\.?", re.IGNORECASE)
HEADINGS = {
    "name": ["name", "full name", "person", "colleague", "contact", "employee", "display name"],
    "first": ["first", "first name", "given name"],
    "last": ["last", "last name", "surname", "family name"],
    "email": ["email", "e-mail", "email address", "e-mail address", "work email"],
    "phone": ["phone", "phone number", "cell", "cell phone", "mobile", "telephone"],
    "role": ["role", "roles", "eoc role", "position", "title", "job title", "rank"],
    "agency": ["agency", "department", "dept", "organization", "office"],
}
COLUMNS = {heading: column for column, headings in HEADINGS.items() for heading in headings}

# Says whether some words are a role or an agency, and therefore not part of a name.
IsKnown = Callable[[str], bool]


@dataclass
class Entry:
    """One person in the list."""

    line: int
    name: str = ""
    email: str = ""
    phone: str = ""
    # The value in a column that is headed as the agency.
    agency: str = ""
    # Whatever else was said of them, such as a role, an agency or a job title.
    details: list[str] = field(default_factory=list)


def read_people(text: str, is_known: IsKnown) -> list[Entry]:
    entries, columns = [], None
    for number, line in _lines(text):
        headings = [COLUMNS.get(fold_text(cell), "") for cell in _cells(line)]
        if "@" not in line and {"name", "first", "last", "email"} & set(headings):
            columns = headings
        elif columns and len(columns) > 1 and len(_cells(line)) > 1:
            entries.append(_read_row(number, columns, _cells(line)))
        else:
            entries += [_read_text(number, each, is_known) for each in _split_people(line)]
    for entry in entries:
        entry.name = entry.name or _name_in(entry.email)
        if not entry.name:
            raise refusal(entry, "There is no name or email address.")
    return entries


def refusal(entry: Entry, cause: str) -> Invalid:
    return Invalid(
        f"Line {entry.line}: {cause}",
        field="colleagues",
        next_step="Correct that line and send the list again. Nobody has been invited yet.",
    )


def _lines(text: str) -> Iterator[tuple[int, str]]:
    # A mail program may wrap the To line between a name and its address.
    lines = text.replace("\xa0", " ").replace("“", '"').replace("”", '"').splitlines()
    for index, line in enumerate(lines):
        following = lines[index + 1].lstrip() if index + 1 < len(lines) else ""
        if following.startswith("<") and not line.rstrip(" ,;").endswith(">"):
            lines[index + 1] = f"{line} {following}"
        elif re.search(r"\w", line := LEADER.sub("", line)):
            yield index + 1, line


def _cells(line: str) -> list[str]:
    delimiter = "\t" if "\t" in line else max(",;|", key=line.count)
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _split_people(line: str) -> list[str]:
    """Divide a line that has several people on it, as a To line does."""
    if "\t" in line or line.count("@") < 2:
        return [line]
    parts = [each for each in line.split(";") if each.strip()]
    if all(each.count("@") == 1 for each in parts):
        return parts
    parts = re.findall(r"[^@]*@[^\s,;>]*>?(?:\s*\([^)]*\))?(?:[^@]*$)?", line)
    named = [bool(re.search(r"\w", ADDRESS.sub("", each))) for each in parts]
    # A name that is followed by bare addresses is one person with several.
    return [line] if "<" not in line and named[0] and not named[1] else parts


def _read_row(number: int, columns: list[str], cells: list[str]) -> Entry:
    pairs = list(zip(columns, cells, strict=False))
    row = {column: cell for column, cell in reversed(pairs) if cell}
    name = row.get("name") or f"{row.get('first', '')} {row.get('last', '')}".strip()
    entry = Entry(number, _given_name_first(name), phone=row.get("phone", ""))
    entry.agency = row.get("agency", "")
    entry.details = [cell for column, cell in pairs if column == "role" and cell]
    if written := row.get("email"):
        found = ADDRESS.search(written)
        entry.email = _checked(entry, found[1]) if found else ""
    return entry


def _read_text(number: int, text: str, is_known: IsKnown) -> Entry:
    entry = Entry(number)
    if found := ADDRESS.search(text):
        entry.email = _checked(entry, found[1])
    # In quotes, in a spreadsheet's cell or before an address, a comma follows the family name.
    is_addressed = "<" in text
    is_reversed = is_addressed or bool(re.search(r'"[^",]+,[^",]+"|^[^\t,]+,[^\t,]+\t', text))
    text = ADDRESS.sub("\t", text)
    if found := PHONE.search(text):
        entry.phone, text = found[0], PHONE.sub("\t", text)
    cells = [each.strip(" '\"-\u2013\u2014") for each in SEPARATOR.split(text)]
    cells = [each for each in cells if re.search(r"[^\W\d]", each)]
    others = [each for each in cells if not is_known(each)]
    entry.details = [each for each in cells if is_known(each)]
    if others:
        words = others.pop(0).split()
        # In "Ana Ruiz PIO", nothing separates the name from the role.
        end = next((n for n in range(2, len(words)) if is_known(" ".join(words[n:]))), len(words))
        entry.name = " ".join(words[:end])
        entry.details += [" ".join(words[end:])] if words[end:] else []
        is_partial = len(words) == 1 or (is_addressed and others and " " not in others[0])
        if is_partial and others and not NAME_SUFFIX.fullmatch(others[0]):
            rest = others.pop(0)
            entry.name = f"{rest} {entry.name}" if is_reversed else f"{entry.name} {rest}"
        if others and NAME_SUFFIX.fullmatch(others[0]):
            entry.name += f", {others.pop(0)}"
    entry.details += others
    return entry


def _given_name_first(name: str) -> str:
    last, comma, first = (each.strip() for each in name.partition(","))
    return f"{first} {last}".strip() if comma and not NAME_SUFFIX.fullmatch(first) else name


def _name_in(email: str) -> str:
    return " ".join(re.split(r"[._]+", email.partition("@")[0])).strip().title()


def _checked(entry: Entry, written: str) -> str:
    email = written.strip("'.")
    try:
        validate_email(email)
    except ValidationError:
        raise refusal(entry, f"“{written[:100]}” is not an email address.") from None
    return email
